package analysis

import (
	"fmt"
	"math"
	"strconv"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/internal/analysing/elastic"
	"github.com/margay-cad/margay/kernel/vec"
)

// Figure words a number to three digits, which is all that a study can claim.
func Figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64) // it has just been written
	return expr.Format(rounded, expr.Number)
}

// Word is Figure with a unit.
func Word(amount float64, kind expr.Kind, units expr.Units) string {
	name, size := units.Unit(kind)
	return Figure(amount/size) + " " + name
}

// WordVector words three components. Those that are nothing beside a size are zero.
func WordVector(v vec.V3, beside float64, kind expr.Kind, units expr.Units) string {
	const noise = 1e-3
	name, size := units.Unit(kind)
	var words [3]string
	for i := range words {
		words[i] = "0"
		if math.Abs(v.Axis(i)) > noise*beside {
			words[i] = Figure(v.Axis(i) / size)
		}
	}
	return fmt.Sprintf("%s, %s, %s %s", words[0], words[1], words[2], name)
}

// Level says how a remark is to be taken.
type Level uint8

// The levels.
const (
	Plain Level = iota
	Good
	Caution
	Bad
)

// Remark is a few sentences on a result.
type Remark struct {
	Text  string
	Level Level
}

// comfortable is the safety factor that is usually wanted, for loads and materials that are only roughly known.
const comfortable = 2

// Verdict answers whether the part holds. There must be statics.
func (r Result) Verdict() Remark {
	m, s := r.Setup.Study.material, r.Statics
	factor := m.SafetyFactor(s.Highest.Stress)
	switch {
	case m.Yield == 0:
		return Remark{"The material has no yield strength, so there is no safety factor.", Plain}
	case factor >= 1 && !s.Settled:
		text := "It seems to hold, with a safety factor of " + Figure(factor) + ", but a finer mesh may lower that."
		return Remark{text, Caution}
	case factor >= comfortable:
		return Remark{"It holds, with a safety factor of " + Figure(factor) + ".", Good}
	case factor >= 1:
		return Remark{fmt.Sprintf("It holds, but only with a safety factor of %s. Aim for %d or more.",
			Figure(factor), comfortable), Caution}
	case s.Sound.Stress > 0 && m.SafetyFactor(s.Sound.Stress) >= 1:
		return Remark{"It may give at the marked spot. Away from that, the safety factor is " +
			Figure(m.SafetyFactor(s.Sound.Stress)) + ".", Caution}
	}
	return Remark{"It does not hold: the safety factor is " + Figure(factor) + ", and it gives below 1.", Bad}
}

// Remarks says how far the statics can be trusted.
func (r Result) Remarks() []Remark {
	// Beyond this share of its size, a part's shape under load is no longer the one that was solved for.
	const farShare = 0.05
	s, units := r.Statics, r.Setup.Study.Units()
	remarks := []Remark{s.settling("the stress is", fmt.Sprintf("the stress by %s and the displacement by %s",
		percent(s.StressChange), percent(s.DisplacementChange)))}
	if s.Singular {
		words := map[elastic.Singularity][2]string{
			elastic.SharpCorner: {"a sharp inner corner", "Round the corner to get a true one."},
			elastic.SupportEdge: {"the edge of a support", "No real support is so rigid."},
			elastic.LoadEdge:    {"the edge of a loaded face", "No real load ends so abruptly."},
		}[s.solution.Singularity]
		text := fmt.Sprintf("The peak is a singularity at %s: it grows with every finer mesh, so its figure means "+
			"little. %s", words[0], words[1])
		if s.Sound.Stress > 0 {
			text += " Away from such edges, the stress reaches " + Word(s.Sound.Stress, expr.Pressure, units) + "."
		}
		remarks = append(remarks, Remark{text, Caution})
	}
	if s.MaxDisplacement > farShare*r.Setup.Solid().Bounds().Diagonal() {
		remarks = append(remarks, Remark{
			"It moves so far that the figures are only rough: a study assumes that its shape barely changes.", Caution,
		})
	}
	if r.Setup.Study.material.Printed {
		remarks = append(remarks, Remark{"A printed part is weaker across its layers, often by half or more, and " +
			"weaker again with sparse infill. These figures are for solid material.", Caution})
	}
	return remarks
}

// Remark says how far the frequencies can be trusted.
func (v *Vibrations) Remark() Remark {
	return v.settling("the frequencies are", "the frequencies by at most "+percent(v.Change))
}

func (m Meshing) settling(subject, changed string) Remark {
	if m.Settled {
		return Remark{fmt.Sprintf("Settled: the last of %d meshes changed %s.", m.Passes, changed), Plain}
	}
	text := fmt.Sprintf("Not settled: the last of %d meshes still changed %s.", m.Passes, changed)
	if m.Passes == 1 {
		text = "Not settled: " + subject + " from the first mesh, with no finer one as a check."
	}
	if m.solution.Stopped != nil {
		text += fmt.Sprintf(" A finer one failed: %v.", m.solution.Stopped)
	}
	return Remark{text, Caution}
}

func percent(share float64) string { return fmt.Sprintf("%.1f %%", 100*share) }

// Reading is a named figure.
type Reading struct{ Label, Value string }

// Readings lists the main figures of the statics.
func (r Result) Readings() []Reading {
	s, m, units := r.Statics, r.Setup.Study.material, r.Setup.Study.Units()
	all := []Reading{{"Greatest stress", Word(s.Highest.Stress, expr.Pressure, units)}}
	if m.Yield > 0 {
		all = append(all, Reading{"Yield strength", Word(m.Yield, expr.Pressure, units)})
	}
	return append(all, Reading{"Greatest displacement", Word(s.MaxDisplacement, expr.Length, units)})
}

// ReactionReadings lists the force and the moment of each support.
func (r Result) ReactionReadings() (all []Reading) {
	units, size, force := r.Setup.Study.Units(), r.Setup.Solid().Bounds().Diagonal(), 0.0
	for _, reaction := range r.Statics.Reactions {
		force = max(force, reaction.Force.Len(), reaction.Moment.Len()/size)
	}
	for i, support := range r.Setup.Supports() {
		reaction := r.Statics.Reactions[i]
		all = append(all, Reading{support.Name, WordVector(reaction.Force, force, expr.Force, units)},
			Reading{support.Name + " moment", WordVector(reaction.Moment, force*size, expr.Torque, units)})
	}
	return all
}

// Readings lists the frequencies.
func (v *Vibrations) Readings() (all []Reading) {
	for i, hertz := range v.Frequencies {
		all = append(all, Reading{fmt.Sprint("Mode ", i+1), Figure(hertz) + " Hz"})
	}
	return all
}
