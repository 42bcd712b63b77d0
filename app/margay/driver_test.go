package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/app/internal/report"
	"github.com/margay-cad/margay/kernel/vec"
)

// roleVariable makes the test binary run as something else: the program itself, unless it names another role.
const roleVariable = "MARGAY_TEST_ROLE"

// giveUp is how long a condition may take on a machine that is badly overloaded.
const giveUp = 2 * time.Minute

func TestMain(m *testing.M) {
	switch os.Getenv(roleVariable) {
	case "":
		os.Exit(m.Run())
	case "old-driver":
		drawOnOldDriver()
	default:
		main()
	}
}

// desktop is an X server and a home folder that belong to one test.
type desktop struct {
	testing.TB
	home        string
	environment []string
}

func newDesktop(t testing.TB) *desktop {
	for _, tool := range []string{"Xvfb", "xdotool", "openbox"} {
		if _, err := exec.LookPath(tool); err != nil {
			require.Empty(t, os.Getenv("CI"), "window tests need %s", tool)
			t.Skipf("window tests need %s on %s; make test installs it on Debian", tool, runtime.GOOS)
		}
	}
	d := &desktop{TB: t, home: t.TempDir()}
	d.environment = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + d.home, "LANG=C.UTF-8", "NO_AT_BRIDGE=1", "GSETTINGS_BACKEND=memory"}
	server := d.command("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset", "-r")
	out, err := server.StdoutPipe()
	require.NoError(t, err)
	d.background(server)
	number, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err, "Xvfb did not start")
	d.environment = append(d.environment, "DISPLAY=:"+strings.TrimSpace(number))
	ready := filepath.Join(d.home, "desktop-ready")
	d.background(d.command("openbox", "--sm-disable", "--startup", "touch "+ready))
	d.until("the window manager runs", func() bool { _, err := os.Stat(ready); return err == nil })
	return d
}

func (d *desktop) command(name string, arguments ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), 30*giveUp)
	d.Cleanup(cancel)
	command := exec.CommandContext(ctx, name, arguments...)
	command.Env, command.Dir = d.environment, d.home
	return command
}

// background starts a process that ends with the test. The channel is closed when it has ended.
func (d *desktop) background(command *exec.Cmd) <-chan struct{} {
	require.NoError(d, command.Start())
	ended := make(chan struct{})
	go func() {
		_ = command.Wait() // it is usually interrupted
		close(ended)
	}()
	d.Cleanup(func() {
		_ = command.Process.Signal(os.Interrupt) // it may have ended already
		<-ended
	})
	return ended
}

// margay returns the command that runs the program.
func (d *desktop) margay(arguments ...string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(d, err)
	command := d.command(self, arguments...)
	command.Env = append(command.Environ(), roleVariable+"=margay")
	return command
}

func (d *desktop) until(what string, condition func() bool) {
	d.Helper()
	for deadline := time.Now().Add(giveUp); !condition(); time.Sleep(5 * time.Millisecond) {
		require.True(d, time.Now().Before(deadline), "gave up waiting until %s", what)
	}
}

func (d *desktop) xdotool(arguments ...string) {
	d.Helper()
	out, err := d.command("xdotool", arguments...).CombinedOutput()
	require.NoError(d, err, "xdotool %v: %s", arguments, out)
}

// focus waits for the window with a title, gives it the keyboard and returns its id.
func (d *desktop) focus(title string) (id string) {
	d.Helper()
	d.until("the window "+title+" has the keyboard", func() bool {
		out, _ := d.command("xdotool", "search", "--onlyvisible", "--limit", "1", "--name", title).Output() // none yet is an error
		id = strings.TrimSpace(string(out))
		if id == "" || d.command("xdotool", "windowactivate", id).Run() != nil {
			return false
		}
		focused, _ := d.command("xdotool", "getwindowfocus").Output()
		return strings.TrimSpace(string(focused)) == id
	})
	return id
}

// user works the real window with the mouse and keys. Each action returns once the window has settled after it.
type user struct {
	*desktop
	report.State
	window, reportPath string
	ended              <-chan struct{}
	process            *os.Process
}

func (d *desktop) launch(arguments ...string) *user {
	u := &user{desktop: d, reportPath: filepath.Join(d.TempDir(), "report.json")}
	program := d.margay(append(arguments, "--report", u.reportPath)...)
	var complaints strings.Builder
	program.Stderr = io.MultiWriter(os.Stderr, &complaints)
	d.Cleanup(func() { require.NotContains(d, complaints.String(), "internal error") })
	u.ended = d.background(program)
	u.process = program.Process
	u.window = d.focus("Margay$")
	u.await("the window fills the screen", func() bool {
		cell, drawn := u.Places["graphics"]
		return drawn && cell.Max.X*u.Scale > 1300
	})
	return u
}

// await reads the window's reports until a condition holds and no work is under way.
func (u *user) await(what string, condition func() bool) {
	u.Helper()
	u.until(what, func() bool {
		select {
		case <-u.ended:
			require.FailNow(u, "the program ended", "while waiting until %s", what)
		default:
		}
		data, err := os.ReadFile(u.reportPath)
		if err != nil {
			return false
		}
		u.State = report.State{}
		require.NoError(u, json.Unmarshal(data, &u.State))
		return !u.Busy && condition()
	})
}

func (u *user) press(keys ...string) {
	u.Helper()
	for _, key := range keys {
		due := u.Keys + 1
		u.xdotool("key", key)
		u.await(key+" is pressed", func() bool { return u.Keys >= due })
	}
}

func (u *user) write(text string) {
	u.Helper()
	due := u.Keys + len(text)
	u.xdotool("type", "--", text)
	u.await(text+" is typed", func() bool { return u.Keys >= due })
}

func (u *user) enter(text string) {
	u.Helper()
	u.write(text)
	u.press("Return")
}

func (u *user) moveTo(at vec.V2) {
	u.Helper()
	pixel := vec.XY(math.Round(at.X*u.Scale), math.Round(at.Y*u.Scale))
	u.xdotool("mousemove", "--window", u.window, fmt.Sprint(pixel.X), fmt.Sprint(pixel.Y))
	u.await(fmt.Sprint("the pointer arrives at ", pixel), func() bool { return u.Pointer.Scale(u.Scale).Dist(pixel) < 0.5 })
}

func (u *user) release(arguments ...string) {
	u.Helper()
	due := u.Releases + 1
	u.xdotool(arguments...)
	u.await("the button comes up", func() bool { return u.Releases >= due })
}

func (u *user) clickAt(at vec.V2) {
	u.Helper()
	u.moveTo(at)
	u.release("click", "1")
}

func (u *user) drag(from, to vec.V2) {
	u.Helper()
	u.moveTo(from)
	u.xdotool("mousedown", "1")
	u.moveTo(from.Lerp(to, 0.5))
	u.moveTo(to)
	u.release("mouseup", "1")
}

func (u *user) place(name string) vec.V2 {
	u.Helper()
	require.Contains(u, u.Places, name)
	return u.Places[name].Center()
}

func (u *user) click(names ...string) {
	u.Helper()
	for _, name := range names {
		u.clickAt(u.place(name))
	}
}

// at returns where a point of the model appears in the window.
func (u *user) at(x, y, z float64) vec.V2 {
	return u.Camera.Project(vec.XYZ(x, y, z)).Add(u.Viewport.Min)
}

// clickXY clicks points of the top plane, given as x, y, x, y...
func (u *user) clickXY(coordinates ...float64) {
	u.Helper()
	for i := 0; i < len(coordinates); i += 2 {
		u.clickAt(u.at(coordinates[i], coordinates[i+1], 0))
	}
}

// chooseFile answers the system's file dialog.
func (u *user) chooseFile(path string) {
	u.Helper()
	var tried time.Time
	u.await("the file dialog is answered", func() bool {
		// GTK drops what is typed while it loads a folder or unfolds its field, and may then put up an error box.
		if u.Blocked && time.Since(tried) > 10*time.Second {
			const title = "^(Open|Save) File$"
			if !tried.IsZero() && u.command("xdotool", "search", "--onlyvisible", "--name", title).Run() != nil {
				return false // it has just closed
			}
			if name, err := u.command("xdotool", "getactivewindow", "getwindowname").Output(); err == nil && strings.TrimSpace(string(name)) == "" {
				u.xdotool("key", "Return")
			}
			u.focus(title)
			u.xdotool("key", "slash", "sleep", "0.5", "key", "ctrl+a", "type", path)
			u.xdotool("key", "Return")
			tried = time.Now()
		}
		return !tried.IsZero() && !u.Blocked
	})
	u.focus("Margay$")
}
