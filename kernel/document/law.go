package document

import (
	"cmp"
	"fmt"
	"math"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/law"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Formulas give a point's coordinates from variables that run from 0 to 1: t for a curve, and u and v for a surface.
// Those hide parameters of the same names. Tolerance is that of the fit.
type Formulas struct{ X, Y, Z, Tolerance string }

func (f *Formulas) visitFormulas(v Visitor, x, y, z string) {
	v.Number("x", &f.X, expr.Length, x)
	v.Number("y", &f.Y, expr.Length, y)
	v.Number("z", &f.Z, expr.Length, z)
	v.Number("tolerance", &f.Tolerance, expr.Length, "0.001 mm")
}

// WithVariables returns the names that a field of a definition may use: the given ones and, in the formulas of a
// law, its variables, which stand at the middle of their range.
func WithVariables(d Definition, field string, names expr.Lookup) expr.Lookup {
	if field != "x" && field != "y" && field != "z" {
		return names
	}
	switch d.(type) {
	case Sweep:
		return binding(map[string]float64{"t": 0.5}, names)
	case LawSheet:
		return binding(map[string]float64{"u": 0.5, "v": 0.5}, names)
	}
	return names
}

func binding(variables map[string]float64, names expr.Lookup) expr.Lookup {
	return func(name string) (expr.Value, error) {
		if amount, ok := variables[name]; ok {
			return expr.Value{Amount: amount}, nil
		}
		return names(name)
	}
}

// evaluator computes the formulas of one step, many times over.
type evaluator struct {
	Formulas
	variables map[string]float64
	names     expr.Lookup
	tolerance float64
	err       error
}

func (f Formulas) evaluator(s *step) *evaluator {
	e, known := &evaluator{Formulas: f, variables: map[string]float64{}}, map[string]expr.Value{}
	// The step records each look-up, so it is asked only once for a name.
	e.names = binding(e.variables, func(name string) (value expr.Value, err error) {
		value, ok := known[name]
		if !ok {
			if value, err = s.lookup(name); err == nil {
				known[name] = value
			}
		}
		return value, err
	})
	e.tolerance, e.err = s.number("tolerance", f.Tolerance, expr.Length)
	return e
}

// point returns no number once a formula has failed, which ends the fit.
func (e *evaluator) point() vec.V3 {
	var coordinates [3]float64
	for axis, formula := range [3]string{e.X, e.Y, e.Z} {
		if e.err != nil {
			break
		}
		if coordinates[axis], e.err = expr.Eval(formula, expr.Length, e.names); e.err != nil {
			e.err = fmt.Errorf("the %c %q: %w", 'x'+axis, formula, e.err)
		}
	}
	if e.err != nil {
		return vec.V3{X: math.NaN()}
	}
	return vec.XYZ(coordinates[0], coordinates[1], coordinates[2])
}

func (f Formulas) curve(s *step) (geom.Segment, error) {
	e := f.evaluator(s)
	curve, reached, err := law.Curve(s.ctx, func(t float64) vec.V3 {
		e.variables["t"] = t
		return e.point()
	}, vec.Span(0, 1), e.tolerance)
	if err = cmp.Or(e.err, err); err != nil {
		return geom.Segment{}, err
	}
	s.FitError = reached
	return geom.Whole(curve), nil
}

// LawSheet is a surface that formulas give, in the coordinates of a plane or else of the model, made into a wall
// along its normal.
type LawSheet struct {
	Formulas
	Plane     Ref
	Thickness string
	Reversed  bool
	Effect
}

// Kind implements Definition.
func (LawSheet) Kind() string { return "law-sheet" }

func (l LawSheet) visit(v Visitor) Definition {
	l.visitFormulas(v, "60 * u", "40 * v", "4 * sin(360 * u) * cos(180 * v)")
	v.Number("thickness", &l.Thickness, expr.Length, "2 mm")
	v.Ref("plane", &l.Plane, AsPlane|Optional)
	v.Flag("reversed", &l.Reversed)
	l.visitEffect(v)
	return l
}

func (l LawSheet) regenerate(s *step) error {
	thickness, err := s.number("thickness", l.Thickness, expr.Length)
	on := Found{Plane: vec.World()}
	if err == nil && l.Plane.Kind != NoRef {
		on, err = s.pick("plane", l.Plane, AsPlane)
	}
	if err != nil {
		return err
	}
	if l.Reversed {
		thickness = -thickness
	}
	e, square := l.evaluator(s), vec.Box2{Max: vec.XY(1, 1)}
	surface, reached, err := law.Surface(s.ctx, func(uv vec.V2) vec.V3 {
		e.variables["u"], e.variables["v"] = uv.X, uv.Y
		return on.Plane.Point(e.point())
	}, square, e.tolerance)
	if err = cmp.Or(e.err, err); err != nil {
		return err
	}
	face, err := solid.PatchFace(geom.Patch{Surface: surface, Window: surface.Domain()}, solid.Name{})
	if err != nil {
		return err
	}
	s.FitError = reached
	return l.applied(s)(solid.Thicken(s.ctx, face, thickness))
}
