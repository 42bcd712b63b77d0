//go:build !windows

package main

import (
	"fmt"
	"os"
)

func joinConsole() {}

func complain(text string) { fmt.Fprintln(os.Stderr, "margay:", text) }
