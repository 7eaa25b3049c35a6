//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func put(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFile(t *testing.T, path, text string, mode fs.FileMode) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	info, err := os.Stat(path)
	must(t, err)
	if string(data) != text || info.Mode() != mode {
		t.Errorf("%s holds %q with mode %v, want %q with %v", path, data, info.Mode(), text, mode)
	}
}

func TestMain(m *testing.M) {
	syscall.Umask(0o027)
	os.Exit(m.Run())
}

func TestPermissions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	must(t, Write(path, put("new")))
	wantFile(t, path, "new", 0o640)
	must(t, os.Chmod(path, 0o664))
	must(t, Write(path, put("newer")))
	wantFile(t, path, "newer", 0o664)
}

func TestFailureChangesNothing(t *testing.T) {
	folder := t.TempDir()
	old := filepath.Join(folder, "old")
	must(t, Write(old, put("kept")))
	broken := errors.New("broken")
	for _, path := range []string{old, filepath.Join(folder, "new")} {
		err := Write(path, func(w io.Writer) error {
			must(t, put(strings.Repeat("x", 3*bufferSize))(w))
			return broken
		})
		if !errors.Is(err, broken) {
			t.Errorf("got %v, want the writer's error", err)
		}
	}
	wantFile(t, old, "kept", 0o640)
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}

func TestLinksAreFollowed(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link")
	must(t, os.Symlink("target", link))
	for _, text := range []string{"dangling", "existing"} {
		must(t, Write(link, put(text)))
		wantFile(t, filepath.Join(folder, "target"), text, 0o640)
	}
}

func TestErrorsNameThePath(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("folder", 0o700))
	must(t, os.Symlink("loop", "loop"))
	must(t, os.WriteFile("locked", nil, 0o400))
	for path, reason := range map[string]string{
		"missing/a.svg": "there is no folder missing",
		"folder":        "it is a folder",
		"loop":          "too many levels of symbolic links",
		"locked":        "it is read-only",
		"locked/a":      "not a directory",
	} {
		want := "cannot write " + path + ": " + reason
		if err := Write(path, put("x")); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPipe(t *testing.T) {
	r, w, err := os.Pipe()
	must(t, err)
	defer r.Close()
	must(t, Write(fmt.Sprintf("/dev/fd/%d", w.Fd()), put("piped")))
	must(t, w.Close())
	if got, _ := io.ReadAll(r); string(got) != "piped" {
		t.Errorf("the pipe gave %q", got)
	}
}

func TestRedirectedStandardOutputKeepsItsOrder(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer file.Close()
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = file
	must(t, put("a")(file))
	must(t, Write("/dev/stdout", put("b")))
	must(t, put("c")(file))
	wantFile(t, file.Name(), "abc", 0o640)
}
