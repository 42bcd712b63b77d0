// Package version names the release. The Makefile reads the number from here.
package version

// Number is the version of both programs.
const Number = "0.1.0"
