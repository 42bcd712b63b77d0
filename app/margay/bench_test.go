package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// savePlate writes a part of 400 by 250 by 5 mm with 1,000 holes.
func savePlate(b *testing.B) string {
	drawing := sketch.New()
	_, err := drawing.AddRectangle(vec.V2{}, vec.XY(400, 250))
	require.NoError(b, err)
	for k := range 1000 {
		_, err := drawing.AddCircle(drawing.AddPoint(vec.XY(float64(k%40*10+5), float64(k/40*10+5))), 3)
		require.NoError(b, err)
	}
	part, outline := document.NewPart().Add(document.Sketch{On: document.OnBase(document.XY), Geometry: drawing})
	part, _ = part.Add(document.Pad{Profile: document.Profile{Sketch: outline}, Length: "5"})
	path := filepath.Join(b.TempDir(), "plate.margay")
	require.NoError(b, document.Save(path, part))
	return path
}

// BenchmarkOrbitInWindow drags the mouse for a second, faster than frames can follow, and counts the frames of the whole window.
func BenchmarkOrbitInWindow(b *testing.B) {
	u := newDesktop(b).launch(savePlate(b))
	require.Contains(b, u.Document, "plate")
	u.moveTo(u.Viewport.Center())
	var script []string
	for step := range 100 {
		script = append(script, "mousemove_relative", "--", fmt.Sprint(4-step/50*8), "0", "sleep", "0.008")
	}
	u.xdotool("mousedown", "3")
	frames, seconds, best := 0.0, 0.0, 0.0
	for b.Loop() {
		u.await("the view rests", func() bool { return true })
		first, start := u.Frames, time.Now()
		u.xdotool(script...)
		data, err := os.ReadFile(u.reportPath)
		took := time.Since(start).Seconds()
		require.NoError(b, err)
		require.NoError(b, json.Unmarshal(data, &u.State))
		frames, seconds, best = frames+float64(u.Frames-first), seconds+took, max(best, float64(u.Frames-first)/took)
	}
	b.ReportMetric(frames/seconds, "frames/s")
	b.ReportMetric(best, "best-frames/s")
}

// BenchmarkStart reports the least time until a program's window is visible, and the most memory that is resident two
// seconds later. It takes turns with SolveSpace where that is installed.
func BenchmarkStart(b *testing.B) {
	d := newDesktop(b)
	programs := map[string]string{"margay": filepath.Join(d.home, "margay")}
	out, err := exec.Command("go", "build", "-o", programs["margay"], ".").CombinedOutput()
	require.NoError(b, err, "%s", out)
	if peer, err := exec.LookPath("solvespace"); err == nil {
		programs["solvespace"] = peer
	}
	require.NoError(b, os.Mkdir(filepath.Join(d.home, ".config"), 0o700))
	least, most := map[string]float64{"margay": math.Inf(1), "solvespace": math.Inf(1)}, map[string]float64{}
	for round := 0; b.Loop(); round++ {
		for name, program := range programs {
			seconds, megabytes := d.timeStart(name, program)
			if round == 0 { // Mesa has yet to cache the shaders that it compiles
				b.ReportMetric(seconds, name+"-first-s")
			}
			least[name], most[name] = min(least[name], seconds), max(most[name], megabytes)
		}
	}
	for name := range programs {
		b.ReportMetric(least[name], name+"-s")
		b.ReportMetric(most[name], name+"-MB")
	}
}

func (d *desktop) timeStart(class, program string) (seconds, megabytes float64) {
	command, start := d.command(program), time.Now()
	ended := d.background(command)
	d.until(class+" shows a window", func() bool { return d.command("xdotool", "search", "--onlyvisible", "--class", class).Run() == nil })
	seconds = time.Since(start).Seconds()
	time.Sleep(2 * time.Second)
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
	require.NoError(d, err)
	_, resident, _ := strings.Cut(string(status), "VmRSS:")
	_, err = fmt.Sscan(resident, &megabytes)
	require.NoError(d, err)
	require.NoError(d, command.Process.Kill())
	<-ended
	return seconds, megabytes / 1024
}
