package pencil

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/ringdown-go/ringdown/internal/algebra/modular"
)

// normalisation says whether the polynomials may share an unknown constant factor.
type normalisation bool

const (
	exactly    normalisation = false
	upToFactor normalisation = true
)

var errUnconfirmed = errors.New("pencil: the solution failed its independent check")

const (
	// parallelWork is the number of products that repays starting other threads.
	parallelWork = 200_000
	// workerPacks limits the reducers of many cores to about 128 MB in all.
	workerPacks = 2 << 20
)

// recovery gathers a plan's images until they determine its polynomials.
type recovery struct {
	*plan
	nextPrime atomic.Int64

	mutex   sync.Mutex
	images  modular.Images
	anchor  int        // a coefficient that is nonzero in every image
	liftAt  int        // the number of images from which settling is believed
	ratioAt int        // the number at which to try rational reconstruction, or 0
	ratios  []*big.Int // its result
}

func newRecovery(p *plan, want normalisation) *recovery {
	r := &recovery{plan: p}
	// Many static pivots can give the determinant a huge constant factor, as
	// the product of the conductances in a chain is. Ratios do not see it.
	if want == upToFactor && p.schur.pivots > 32+2*p.points {
		r.ratioAt = 1
	}
	return r
}

// polynomials returns the determinant and the numerators.
func (p *plan) polynomials(ctx context.Context, want normalisation) ([]Poly, error) {
	r := newRecovery(p, want)
	for {
		if err := r.gather(ctx); err != nil {
			return nil, err
		}
		polys, factor, err := r.lift(ctx)
		if err != nil {
			return nil, err
		}
		confirmed, err := r.confirm(ctx, polys, factor)
		switch {
		case err != nil:
			return nil, err
		case confirmed:
			if want == exactly {
				scaleAll(polys, factor)
			}
			return polys, nil
		case r.ratios == nil && r.complete():
			return nil, errUnconfirmed
		}
		r.ratios, r.liftAt = nil, r.images.Len()+r.images.Len()/4+1
	}
}

// confirm checks a candidate. One that is only likely needs a random prime, since
// values can be chosen to fool any fixed ones. One that the bound proves is
// spared the search, unless the next prime in line is unlucky.
func (r *recovery) confirm(ctx context.Context, polys []Poly, factor fraction) (bool, error) {
	if r.ratios == nil && r.complete() {
		if ok, err := r.matrix.confirm(ctx, r.freshPrime, polys, factor); ok || err != nil {
			return ok, err
		}
	}
	return r.matrix.confirm(ctx, modular.RandomPrime, polys, factor)
}

func (r *recovery) freshPrime() modular.Field { return modular.Prime(int(r.nextPrime.Add(1) - 1)) }

func scaleAll(polys []Poly, factor fraction) {
	by := new(big.Rat).SetFrac(factor.num.big(), factor.den.big())
	for _, p := range polys {
		p.Scale.Mul(p.Scale, by)
	}
}

// complete reports whether the primes' product exceeds twice every coefficient.
func (r *recovery) complete() bool { return r.images.Bits() > r.scaling.bits+1 }

// gather adds images, on every core if that pays, until they are worth lifting.
func (r *recovery) gather(ctx context.Context) error {
	primes := r.scaling.bits/61 + 1
	workers := min(primes, cores(primes*r.work()), max(2, workerPacks/(1+len(r.schur.cols)+3*len(r.schur.rows))))
	working, stop := context.WithCancel(ctx)
	defer stop()
	inParallel(workers, func() {
		e, fields := newEvaluator(r.plan), make([]modular.Field, min(primes, modular.PackSize))
		for working.Err() == nil {
			for lane := range fields {
				fields[lane] = r.freshPrime()
			}
			for f, image := range e.images(working, fields) {
				r.mutex.Lock()
				if working.Err() == nil && r.add(f, image) {
					stop()
				}
				r.mutex.Unlock()
				if working.Err() != nil {
					break
				}
			}
		}
	})
	return ctx.Err()
}

// add records an image and reports whether to lift.
func (r *recovery) add(f modular.Field, image []uint64) bool {
	if r.images.Len() == 0 {
		for r.anchor < r.points-1 && image[r.anchor] == 0 {
			r.anchor++
		}
	}
	if r.ratioAt > 0 && image[r.anchor] == 0 {
		return false
	}
	r.images.Add(f, image)
	n := r.images.Len()
	if r.complete() || r.images.Settled() && n >= r.liftAt {
		return true
	}
	if r.ratioAt == 0 || n < r.ratioAt {
		return false
	}
	// An attempt costs some 20n² products: keep that to a tenth of the images' cost.
	r.ratioAt = n + 1 + min(n/2, 200*n*n/r.work())
	r.ratios, _ = r.images.Ratios(r.anchor)
	return r.ratios != nil
}

// lift returns the polynomials that the images suggest, and the factor that
// they all lack, or none if it is not known.
func (r *recovery) lift(ctx context.Context) ([]Poly, fraction, error) {
	coefficients, factor := func(from, to int) []*big.Int { return r.ratios[from:to] }, fraction{}
	if r.ratios == nil {
		coefficients, factor = r.images.Lift().Range, r.scaling.core
	}
	polys, n := make([]Poly, r.matrix.polys()), r.images.Len()
	var next atomic.Int64
	inParallel(min(len(polys), cores(len(polys)*r.points*(200+n*(20+2*n)))), func() {
		for k := int(next.Add(1) - 1); k < len(polys) && ctx.Err() == nil; k = int(next.Add(1) - 1) {
			polys[k] = r.scaling.restore(k, coefficients(k*r.points, (k+1)*r.points))
		}
	})
	return polys, factor, ctx.Err()
}

// cores returns how many goroutines should share so many products.
func cores(work int) int {
	if work < parallelWork {
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// inParallel runs n calls of work at once, one of them on this goroutine.
func inParallel(n int, work func()) {
	var group sync.WaitGroup
	for range n - 1 {
		group.Add(1)
		go func() {
			defer group.Done()
			work()
		}()
	}
	work()
	group.Wait()
}
