//go:build !linux

package driver

func keepHeap() {}

// TrimHeap has nothing to hand back here.
func TrimHeap() {}
