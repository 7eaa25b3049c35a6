// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const (
	bufferSize = 32 << 10
	maxLinks   = 40
)

// Write gives write a buffered writer, and puts the result at path only if all
// went well; otherwise what was at path stays, and nothing is left beside it.
// An existing file keeps its permissions, and a symbolic link is followed.
// Devices, pipes and /dev/stdout cannot be replaced, and are written in place.
//
// An error of write's own is returned as it is. The data is not synced: the
// promise covers a failed run, not a power cut.
func Write(path string, write func(io.Writer) error) error {
	if path == "" {
		return errors.New("cannot write a file with an empty name")
	}
	target, err := followLinks(path)
	if err != nil {
		return failure(path, err)
	}
	if stream := standardStream(target); stream != nil {
		return fill(path, stream, write)
	}
	existing, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, target, nil, write)
	case err != nil:
		return failure(path, err)
	case existing.IsDir():
		return failure(path, errors.New("it is a folder"))
	case !existing.Mode().IsRegular() || isDescriptor(target):
		return stream(path, write)
	case existing.Mode().Perm()&0o222 == 0: // a rename would not notice
		return failure(path, errors.New("it is read-only"))
	}
	return replace(path, target, existing, write)
}

// followLinks is where path leads, whether or not there is a file there yet.
// Paths are not cleaned: link/.. is not the folder that holds the link.
func followLinks(path string) (string, error) {
	for range maxLinks {
		if standardStream(path) != nil || isDescriptor(path) || !isLink(path) {
			return path, nil
		}
		next, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return "", errors.New("too many levels of symbolic links")
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

// standardStream is the open stream that path names, if any. Opening it afresh
// would start a second offset in a file to which it is redirected.
func standardStream(path string) *os.File {
	switch path {
	case "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1":
		return os.Stdout
	case "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2":
		return os.Stderr
	}
	return nil
}

func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func stream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	defer file.Close()
	if err := fill(path, file, write); err != nil {
		return err
	}
	return failure(path, file.Close())
}

func replace(path, target string, existing fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666) // less the umask, which os.CreateTemp would not honour
	if existing != nil {
		mode = existing.Mode().Perm()
	}
	folder, _ := filepath.Split(target)
	name := fmt.Sprintf("%s.ringdown-%016x.tmp", folder, rand.Uint64())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) && folder != "" {
		err = fmt.Errorf("there is no folder %s", filepath.Clean(folder))
	}
	if err != nil {
		return failure(path, err)
	}
	defer os.Remove(name) // also on a panic; after the rename there is nothing to remove
	defer file.Close()

	if existing != nil {
		_ = file.Chmod(mode) // undoes the umask, on file systems that have permissions
	}
	if err := fill(path, file, write); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return failure(path, err)
	}
	return failure(path, os.Rename(name, target))
}

func fill(path string, file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(namedWriter{path, file}, bufferSize)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// namedWriter reports errors under the user's path, not the temporary one.
type namedWriter struct {
	path string
	file *os.File
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, failure(w.path, err)
}

// failure says why path could not be written. It is nil if err is.
func failure(path string, err error) error {
	var pathError *fs.PathError
	var linkError *os.LinkError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &pathError):
		err = pathError.Err
	case errors.As(err, &linkError):
		err = linkError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
