package signal

import (
	"context"
	"errors"

	"github.com/ringdown-go/ringdown/internal/algebra/exact"
)

// Sides reports on which side of a level a form without symbols lies between two times. It yields the
// sign of form - level just after from, then each time at which that sign changes, with the new sign.
// The sign is 0 only where the form rests on the level; a mere touch is no change. It stops when yield
// returns false.
func (f *Form) Sides(_ context.Context, _, _, _ exact.Value, _ func(at exact.Value, sign int) bool) error {
	return errors.New("crossings of a level are not supported")
}
