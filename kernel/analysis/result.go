package analysis

import (
	"fmt"
	"math"
	"time"

	"github.com/margay-cad/margay/kernel/internal/analysing/elastic"
	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
	"github.com/margay-cad/margay/kernel/vec"
)

// Stress has the components xx, yy, zz, xy, yz and zx.
type Stress = tetra.Tensor

// Peak is a von Mises stress, and where it is.
type Peak = elastic.Peak

// Meshing is how an answer was reached.
type Meshing struct {
	Nodes, Elements int
	// Passes counts the meshes, each finer than the last.
	Passes int
	// Settled tells that the last two agree.
	Settled bool
	// VolumeError is the share by which the last is larger than the solid.
	VolumeError float64
	// Outside is how long Gmsh and CalculiX ran.
	Outside time.Duration

	solution *elastic.Solution
}

func meshingOf(s *elastic.Solution) Meshing {
	return Meshing{len(s.Nodes), len(s.Elements), s.Passes, s.Settled, s.VolumeError, s.Outside, s}
}

// Statics is the answer to a study's loads.
type Statics struct {
	Meshing
	// Highest is the greatest stress. Where that is Singular, it grows with each finer mesh, and Sound is the greatest
	// at half a wall's thickness or more from such places. Otherwise they are the same.
	Highest, Sound  Peak
	Singular        bool
	MaxDisplacement float64
	// StressChange and DisplacementChange are the shares by which the last mesh changed Sound and MaxDisplacement.
	StressChange, DisplacementChange float64
	// Reactions has one for each of the setup's Supports, and Reaction is the sum of their forces.
	Reactions []Reaction
	Reaction  vec.V3
}

// Reaction is what a support exerts on the part. Its moment, in N·mm, is about the centre of its faces.
type Reaction struct{ Force, Moment vec.V3 }

func (r Result) withStatics(s *elastic.Solution) Result {
	r.Statics = &Statics{
		Meshing: meshingOf(s), Highest: s.Highest, Sound: s.Sound, Singular: s.Singularity != elastic.NotSingular,
		MaxDisplacement: s.MaxDisplacement, StressChange: s.Change.Stress, DisplacementChange: s.Change.Displacement,
	}
	for i, w := range s.Reactions {
		r.Statics.Reactions = append(r.Statics.Reactions, Reaction{w.Force, w.About(s.CentreOf(i))})
		r.Statics.Reaction = r.Statics.Reaction.Add(w.Force)
	}
	return r
}

// At returns how far a point of the part has moved, and the stress there. The point may be on the boundary.
func (s *Statics) At(p vec.V3) (displacement vec.V3, stress Stress, err error) {
	// A mesh misses a curved face by a little, and users round their points.
	const reach = 0.1
	state := s.solution.States[0]
	e, place, gap := s.solution.Locate(p)
	if !(gap <= reach*s.solution.Size(e)) {
		return displacement, stress, fmt.Errorf("the point %v is outside the part", p)
	}
	return e.Value(state.Displacements, place), e.Tensor(state.Stresses, place), nil
}

// SafetyFactor returns how many times a stress the material bears. It is 0 where its strength is not known.
func (m Material) SafetyFactor(stress float64) float64 {
	return m.Yield / max(stress, math.SmallestNonzeroFloat32)
}

// Vibrations are the natural frequencies of a part as it is held.
type Vibrations struct {
	Meshing
	// Frequencies are in hertz, and rising. Change is the greatest share by which the last mesh changed one.
	Frequencies []float64
	Change      float64
}

func (r Result) withVibrations(s *elastic.Solution) Result {
	r.Vibrations = &Vibrations{Meshing: meshingOf(s), Change: s.Change.Frequency}
	for _, state := range s.States {
		r.Vibrations.Frequencies = append(r.Vibrations.Frequencies, state.Frequency)
	}
	return r
}
