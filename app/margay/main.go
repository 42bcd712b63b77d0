// Margay is a parametric solid modeller for the desktop.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"

	"github.com/alecthomas/kong"

	"github.com/margay-cad/margay/app/internal/platform"
	"github.com/margay-cad/margay/app/internal/settings"
	"github.com/margay-cad/margay/app/internal/shell"
	"github.com/margay-cad/margay/app/internal/version"
	"github.com/margay-cad/margay/render"
)

// The window and its OpenGL context belong to the main thread.
func init() { runtime.LockOSThread() }

type arguments struct {
	File       string           `arg:"" optional:"" help:"A document, or any file that can be imported."`
	Path       *render.Path     `enum:"high,medium,low" placeholder:"high|medium|low" help:"Force a render path."`
	Probe      bool             `help:"Print what the graphics driver can do, as JSON, and exit."`
	Screenshot string           `placeholder:"OUT.png" help:"Write the window to a PNG file once the model is drawn, and exit."`
	Version    kong.VersionFlag `help:"Print the version, and exit."`
	Report     string           `hidden:"" help:"Write the window's state to this file after each frame, for tests."`
}

func main() {
	log.SetOutput(io.Discard) // the GLFW binding logs what we report in our own words
	joinConsole()
	var args arguments
	parser := kong.Must(&args, kong.Name("margay"), kong.Description("A parametric solid modeller."), kong.Vars{"version": "margay " + version.Number})
	if _, err := parser.Parse(os.Args[1:]); err != nil {
		fmt.Fprintf(os.Stderr, "margay: %v\nRun margay --help for the usage.\n", err)
		os.Exit(2)
	}
	if err := run(args); err != nil {
		complain(err.Error())
		os.Exit(1)
	}
}

func run(args arguments) error {
	var path render.Path
	if args.Path != nil {
		path = *args.Path
	}
	window, err := platform.Open(path)
	if err != nil {
		return err
	}
	defer window.Close()
	if args.Probe {
		out := json.NewEncoder(os.Stdout)
		out.SetIndent("", "  ")
		return out.Encode(window.Renderer.Report())
	}
	return shell.Run(window, shell.Options{File: args.File, Screenshot: args.Screenshot, Report: args.Report, Settings: settings.Folder()})
}
