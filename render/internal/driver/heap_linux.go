package driver

/*
#include <malloc.h>

static void keepHeap(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 64 << 20);
	mallopt(M_MMAP_THRESHOLD, 4 << 20);
#endif
}

static void trimHeap(void) {
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}
*/
import "C"

// keepHeap stops the C library from handing freed memory back at once. Mesa's software rasterisers free a frame's
// triangles after each frame, and faulting those pages in again took a quarter of the drawing thread's time.
func keepHeap() { C.keepHeap() }

// TrimHeap hands that memory back.
func TrimHeap() { C.trimHeap() }
