package safefile

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

func TestASaveWaitsForAScannerToLetGo(t *testing.T) {
	path := filepath.Join(os.TempDir(), rand.Text()) // under Wine 8, t.TempDir cannot be removed
	t.Cleanup(func() { _ = os.Remove(path) })
	require.NoError(t, Write(path, writing("old", nil)))
	scanner, err := windows.CreateFile(windows.StringToUTF16Ptr(path), windows.GENERIC_READ, windows.FILE_SHARE_READ,
		nil, windows.OPEN_EXISTING, 0, 0)
	require.NoError(t, err)
	require.True(t, isHeld(os.Remove(path)))

	time.AfterFunc(patience/10, func() { _ = windows.CloseHandle(scanner) })
	require.NoError(t, Write(path, writing("new", nil)))
	data, err := Read(path)
	require.NoError(t, err)
	require.Equal(t, "new", string(data))
}
