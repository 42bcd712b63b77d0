package platform

/*
#include <stdarg.h>
#include <stdio.h>

// Dear ImGui's prebuilt archive calls this function, which came with glibc 2.38.
__attribute__((weak)) int __isoc23_sscanf(const char *text, const char *format, ...) {
	va_list arguments;
	va_start(arguments, format);
	int count = vsscanf(text, format, arguments);
	va_end(arguments);
	return count;
}
*/
import "C"
