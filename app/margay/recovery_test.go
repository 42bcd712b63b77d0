package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// journalled counts the recovery copies that hold some text.
func (d *desktop) journalled(text string) (count int) {
	entries, err := filepath.Glob(d.inSettings("recovery/*.journal"))
	require.NoError(d, err)
	for _, entry := range entries {
		if data, _ := os.ReadFile(entry); strings.Contains(string(data), text) {
			count++
		}
	}
	return count
}

func TestWorkIsRecoveredAfterAKillInTheMiddleOfAnEdit(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	u := d.launch()
	u.click("file.new", "tree/Top (XY)", "sketch.rectangle")
	u.clickXY(-30, -20, 30, 20)
	u.click("sketch.circle")
	u.clickXY(10, 5)
	u.moveTo(u.at(14, 8, 0))
	u.enter("12.5")
	u.click("sketch.line")
	u.clickXY(-40, 30)
	d.until("the circle is in the journal", func() bool { return d.journalled("12.5") == 1 })

	elsewhere := newDesktop(t)
	elsewhere.environment = append(elsewhere.environment, "HOME="+d.home)
	second := elsewhere.launch()
	assert.Empty(t, second.Question, "the work of a running copy is not lost work")
	second.quit()

	require.NoError(t, u.process.Kill())
	<-u.ended
	u = d.launch()
	require.Equal(t, "Recover unsaved work?", u.Question)
	u.click("answer/Recover")
	assert.True(t, u.Modified)
	u.press("p")
	u.enter("2")
	saved := filepath.Join(u.home, "recovered.margay")
	u.press("ctrl+s")
	u.chooseFile(saved)
	assert.InEpsilon(t, (60*40-math.Pi*6.25*6.25)*2, volumeOfPart(t, saved), 1e-9)
	assert.Zero(t, d.journalled(""))
}

func TestOpenDialogOpensAFileInAnotherTab(t *testing.T) {
	t.Parallel()
	u := newDesktop(t).launch()
	pulley, err := os.ReadFile("../../assets/examples/pulley.margay")
	require.NoError(t, err)
	path := filepath.Join(u.home, "my pulley.MARGAY")
	require.NoError(t, os.WriteFile(path, pulley, 0o600))
	u.click("example/Plate", "part.plane", "file.open")
	u.chooseFile(path)
	assert.Equal(t, []string{"Plate", "my pulley"}, u.Tabs)
	assert.Empty(t, u.Dialog)
	u.click("tab/Plate")
	assert.Equal(t, "Plane 1", u.Dialog)
	u.press("ctrl+Tab")
	assert.Equal(t, "my pulley", u.Document)
	u.click("close/my pulley", "strip/view.start-page", "recent/"+path)
	assert.Equal(t, "my pulley", u.Document)
}
