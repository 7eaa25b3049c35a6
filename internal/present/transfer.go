package present

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
	"github.com/ringdown-go/ringdown/internal/chart"
	"github.com/ringdown-go/ringdown/internal/document"
	"github.com/ringdown-go/ringdown/internal/signal"
	"github.com/ringdown-go/ringdown/internal/transfer"
	"github.com/ringdown-go/ringdown/solver/pfe"
)

// TransferQuery lists where a transfer function's value is wanted.
type TransferQuery struct {
	Hz     []exact.Value
	Points []exact.Complex
}

// TransferStudy is all that is shown of one transfer function.
type TransferStudy struct {
	path  transfer.Path
	query TransferQuery

	poles, zeros, hiddenPoles rootList
	verdict                   transfer.Verdict
	hidden                    *transfer.Hidden
	step                      transfer.Step
	band                      transfer.Band
}

// rootList is poles or zeros, unless symbols leave them no one form.
type rootList struct {
	roots []signal.Pole
	known bool
}

func (l *rootList) set(roots []signal.Pole, err error) error {
	l.roots, l.known = roots, err == nil
	if errors.As(err, new(*signal.UnsetError)) || errors.As(err, new(*pfe.NoClosedFormError)) {
		return nil
	}
	return err
}

// StudyTransfer works out the properties of a transfer function. A typed one has no Name.
func StudyTransfer(ctx context.Context, path transfer.Path, query TransferQuery) (study *TransferStudy, err error) {
	defer exact.Recover(&err)
	s := &TransferStudy{path: path, query: query}
	if err := s.findRoots(ctx); err != nil {
		return nil, err
	}
	if s.verdict, err = path.Judge(ctx); err != nil {
		return nil, err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	if len(path.Value().Symbols()) == 0 {
		group.Go(func() (err error) {
			s.band, err = path.Band(groupCtx)
			return err
		})
	}
	s.step, err = path.Step(groupCtx)
	if bandErr := group.Wait(); bandErr != nil {
		err = bandErr
	}
	return s, err
}

func (s *TransferStudy) findRoots(ctx context.Context) (err error) {
	if err := s.poles.set(s.path.Poles(ctx)); err != nil {
		return err
	}
	if err := s.zeros.set(s.path.Zeros(ctx)); err != nil {
		return err
	}
	if s.hidden, err = s.path.Hidden(ctx); s.hidden == nil || err != nil {
		s.hiddenPoles.known = true
		return err
	}
	return s.hiddenPoles.set(s.hidden.Poles(ctx))
}

// Notes returns the warnings: of hidden modes that last, and of formulas that are missing.
func (s *TransferStudy) Notes(ctx context.Context) (notes []string) {
	if s.hidden != nil && s.hidden.Class != transfer.Stable {
		what := map[transfer.Stability]string{
			transfer.Unstable: "an unstable mode%s: the system is unstable inside, whatever H(s) shows",
			transfer.Marginal: "a mode that does not decay%s",
			"":                "a mode%s that is unstable for some values of the symbols, or may be",
		}[s.hidden.Class]
		notes = append(notes, "a cancellation in "+cmp.Or(s.path.Name, "H(s)")+" hides "+fmt.Sprintf(what, s.worstHidden()))
	}
	if s.step.Unresolved != nil {
		notes = append(notes, "some figures of the step response are missing: "+s.step.Unresolved.Error())
	}
	_, note, _ := Forms(ctx, s.path.ImpulseResponse())
	return withNote(notes, note)
}

// worstHidden names the first hidden mode of the worst kind, as " at s = 1".
func (s *TransferStudy) worstHidden() string {
	side := map[transfer.Stability]pfe.Side{transfer.Unstable: pfe.Right, transfer.Marginal: pfe.Axis}[s.hidden.Class]
	for _, pole := range s.hiddenPoles.roots {
		if pole.Side == side {
			line := Options{}.pointEquals("s", pole.At, pole.Pair)
			return " at " + strings.Join(strings.Fields((&document.Document{Blocks: []document.Block{document.Paragraph(line)}}).Text()), " ")
		}
	}
	return ""
}

// pointEquals writes "name = z", or "name ≈ z".
func (o Options) pointEquals(name any, z exact.Complex, pair bool) document.Line {
	line := o.Complex(z, pair)
	if strings.HasPrefix(line[0].Text, "≈") {
		return document.NewLine(name, " ", line)
	}
	return document.NewLine(name, " = ", line)
}

// TransferColumns lists each path's step and impulse response, named for a CSV header.
func TransferColumns(paths []transfer.Path) []Named {
	var columns []Named
	for _, path := range paths {
		prefix := ""
		if len(paths) > 1 {
			prefix = path.Name + " "
		}
		columns = append(columns, Named{prefix + "step", path.OutputUnit, path.StepResponse()}, Named{prefix + "impulse", "", path.ImpulseResponse()})
	}
	return columns
}

// TransferWaveforms draws each path's step and impulse response in a panel of its own.
func TransferWaveforms(ctx context.Context, title string, paths []transfer.Path, w Window) (chart.Waveforms, error) {
	picture, columns := chart.Waveforms{Title: title}, TransferColumns(paths)
	if len(columns) > chart.MaxPanels {
		return picture, fmt.Errorf("a plot holds %d transfer functions, not %d: choose some with -i and -o", chart.MaxPanels/2, len(paths))
	}
	forms, w, err := w.Fit(ctx, columns)
	for i := 0; i < len(columns) && err == nil; i++ {
		var curve chart.Curve
		curve, err = Curve(ctx, forms[i], "", chart.Total, w)
		picture.Panels = append(picture.Panels, chart.Panel{Name: columns[i].Name, Unit: columns[i].Unit, Curves: []chart.Curve{curve}})
	}
	return picture, err
}
