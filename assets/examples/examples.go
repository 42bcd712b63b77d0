// Package examples holds the parts that come with the program.
package examples

import "embed"

// Files holds the documents, each under its file name.
//
//go:embed *.margay
var Files embed.FS
