package main

import (
	"fmt"
	"os"

	"golang.org/x/sys/windows"
)

// joinConsole sends output that is not redirected to the console that started the program, if there is one.
// Windows gives none to a program that has a window.
func joinConsole() {
	const parentProcess = ^uintptr(0)
	if attached, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(parentProcess); attached == 0 {
		return
	}
	for _, stream := range []**os.File{&os.Stdout, &os.Stderr} {
		if _, err := (*stream).Stat(); err != nil {
			if console, err := os.OpenFile("CONOUT$", os.O_WRONLY, 0); err == nil {
				*stream = console
			}
		}
	}
}

// complain uses a message box where nobody would see standard error.
func complain(text string) {
	if _, err := fmt.Fprintln(os.Stderr, "margay:", text); err != nil {
		_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), windows.StringToUTF16Ptr("Margay"), windows.MB_ICONERROR)
	}
}
