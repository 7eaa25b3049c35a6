package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

const rc = "RC\nV1 a 0 1\nR1 a b 1k\nC1 b 0 1u\n"

func tree(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func names(files []File) (list []string) {
	for _, file := range files {
		list = append(list, file.Name)
	}
	return list
}

func TestSearchTellsCircuitsFromOtherFiles(t *testing.T) {
	circuits := map[string]string{
		"a.cir":           rc + ".include parts/load.cir\n",
		"a.yaml":          "title: A\nelements: []\n",
		"deep/B.SP":       rc,
		"empty.cir":       "",
		"empty.yaml":      "",
		"included.cir":    rc + ".tran 1u 1m\n",
		"includer.cir":    "T\n.include included.cir\n",
		"loop1.cir":       "T\n.include loop2.cir\n",
		"loop2.cir":       "T\n.include loop1.cir\n",
		"misspelt.yaml":   "name: x\non: y\nelemnts: []\n",
		"no-ends.cir":     "T\n.subckt x a b\nR1 a b 1\nV1 a 0 1\n",
		"only-params.cir": "T\n.param r=1\n.tran 1u 1m\n",
		"pinned.cir":      "T\n.param r=1\n",
		"syntax.yaml":     "title: [\n  elements:\n",
		"title-only.yml":  "title: Nothing yet\n",
	}
	files := map[string]string{
		"pinned.cir.golden": "", "gone.cir.golden": "", "other-tool.golden": "", "notes.txt": "", ".git/x.cir": rc,
		".hidden.cir":     rc,
		"ci.yml":          "name: CI\non: push\njobs: {}\n",
		"models.sp":       "* amplifiers\n.subckt amp a b\nR1 a b 1\n.ends\n",
		"parts/inner.cir": "* more\nR8 b 0 1k\n",
		"parts/load.cir":  "R9 b 0 1k\n.include inner.cir\n",
		"template.yaml":   "{{ if x }}\nkind: [\n",
	}
	var want []string
	for name, text := range circuits {
		files[name], want = text, append(want, name)
	}
	slices.Sort(want)
	listing, err := Search([]string{tree(t, files)}, ".golden")
	if err != nil {
		t.Fatal(err)
	}
	var skipped []string
	for _, s := range listing.Skipped {
		skipped = append(skipped, s.Name)
	}
	wantSkipped := []string{".hidden.cir", "ci.yml", "models.sp", "parts/inner.cir", "parts/load.cir", "template.yaml"}
	if diff := cmp.Diff([][]string{want, wantSkipped, {"gone.cir.golden"}}, [][]string{names(listing.Circuits), skipped, names(listing.Orphans)}); diff != "" {
		t.Error(diff)
	}
}

func TestNamesAreUniqueAndNamedFilesAreNeverSkipped(t *testing.T) {
	root := tree(t, map[string]string{"x/a.cir": rc, "xy/a.cir": rc, "x/ci.yml": "on: push\n", "x/deck.txt": rc})
	in := func(name string) string { return filepath.Join(root, name) }
	for _, paths := range [][]string{
		{in("x"), in("xy"), in("x/a.cir"), in("x/ci.yml"), in("x/deck.txt")},
		{in("x/deck.txt"), in("x/ci.yml"), in("xy/a.cir"), in("x")},
	} {
		listing, err := Search(paths, "")
		files := listing.Circuits
		if diff := cmp.Diff([]string{"x/a.cir", "x/ci.yml", "x/deck.txt", "xy/a.cir"}, names(files)); err != nil || diff != "" {
			t.Error(err, diff)
		}
	}
}

func TestEveryPathNeedsACircuit(t *testing.T) {
	root := tree(t, map[string]string{"good/a.cir": rc, "bare/notes.txt": "", "ci/ci.yml": "on: push\n"})
	for name, want := range map[string]string{"bare": "no circuits", "ci": "ci.yml is skipped", "missing": "cannot read"} {
		if _, err := Search([]string{filepath.Join(root, "good"), filepath.Join(root, name)}, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestShardsAreCompleteDisjointAndStable(t *testing.T) {
	var all Listing
	for i := range 400 {
		all.Circuits = append(all.Circuits, File{Name: fmt.Sprintf("c%03d.cir", i)})
	}
	var joined []string
	for i := 1; i <= 4; i++ {
		part := names(Shard{i, 4}.Of(all).Circuits)
		if len(part) < 70 || len(part) > 130 {
			t.Errorf("shard %d has %d of 400", i, len(part))
		}
		for _, name := range names(Shard{i, 4}.Of(Listing{Circuits: all.Circuits[123:]}).Circuits) {
			if !slices.Contains(part, name) {
				t.Errorf("%s moved when other files went", name)
			}
		}
		joined = append(joined, part...)
	}
	if slices.Sort(joined); !slices.Equal(joined, names(all.Circuits)) {
		t.Error("the shards do not make up the whole")
	}
	for _, text := range []string{"0/4", "5/4", "1", "1/0", "a/b", "-1/2", "1/2/3"} {
		if _, err := ParseShard(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestEachKeepsOrderAndBoundsWhatWaits(t *testing.T) {
	var started atomic.Int64
	next := 0
	err := Each(t.Context(), 5000, func(_ context.Context, i int) int {
		started.Add(1)
		return i * i
	}, func(i, square int) error {
		if ahead := int(started.Load()) - i; i != next || square != i*i || ahead > lead*runtime.GOMAXPROCS(0) {
			return fmt.Errorf("result %d came at %d with %d, and %d ahead", i, next, square, ahead)
		}
		next++
		return nil
	})
	if err != nil || next != 5000 {
		t.Fatal(next, err)
	}
}

func TestEachStops(t *testing.T) {
	idle := func(context.Context, int) int { return 0 }
	enough := errors.New("enough")
	if err := Each(t.Context(), 1<<30, idle, func(int, int) error { return enough }); !errors.Is(err, enough) {
		t.Errorf("after an error: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := Each(ctx, 1<<30, idle, func(int, int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation: %v", err)
	}
}

func TestGuard(t *testing.T) {
	if err := Guard(func() error { panic("boom") }); err == nil || !strings.Contains(err.Error(), "internal error: boom") {
		t.Errorf("a panic gives %v", err)
	}
	if err := Guard(func() error { exact.Int(0).Inv(); return nil }); !errors.Is(err, exact.ErrDivisionByZero) {
		t.Errorf("a fault of arithmetic gives %v", err)
	}
}
