package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Material is the same in all directions, and springs back from any load. A study saves all of its figures, so that
// it gives the same answer whatever becomes of the list.
type Material struct {
	Name string
	// Young is the modulus of elasticity, and Yield the stress at which it gives, or 0 where that is not known.
	Young, Yield float64
	Poisson      float64
	Density      float64 // g/cm³
	// Printed marks a plastic that is usually made in layers.
	Printed bool
	// Source says where the figures are from.
	Source string
}

// Title returns what the material is called.
func (m Material) Title() string { return cmp.Or(m.Name, "Own material") }

// Materials lists the common ones.
func Materials() []Material {
	const (
		eurocode  = "EN 1993-1-1, up to 40 mm thick"
		callister = "Callister, Fundamentals of Materials Science and Engineering, appendix B"
		typical   = "; density and Poisson's ratio are typical values"
		ratio     = "; Poisson's ratio is a typical value"
		mechanics = "Multimedia Engineering Mechanics (ecoursesbook.com), material properties"
		freeCAD   = "FreeCAD's material card "
	)
	return []Material{
		{"Steel S235", 210000, 235, 0.3, 7.85, false, eurocode},
		{"Steel S355", 210000, 355, 0.3, 7.85, false, eurocode},
		{"Steel 1020", 207000, 350, 0.3, 7.85, false, "Cold drawn. " + callister + typical},
		{"Steel 4140", 207000, 655, 0.3, 7.85, false, "Normalised. " + callister + typical},
		{"Stainless steel 302", 193000, 262, 0.3, 7.9, false, "Annealed. " + mechanics + "; the density is typical"},
		{"Aluminium 6061-T6", 68900, 276, 0.33, 2.7, false, "The Aluminum Association's typical values"},
		{"Aluminium 7075-T6", 71700, 483, 0.33, 2.8, false, mechanics},
		{"Brass C260", 110000, 434, 0.33, 8.5, false, "Hard. " + mechanics + "; the density is typical"},
		{"PLA", 3640, 35.9, 0.36, 1.24, true, freeCAD + "PLA-Generic, after SD3D's data sheet"},
		{"PETG", 2100, 50, 0.38, 1.27, true, "Printed, along its layers: within the ranges of additive.tools" + ratio},
		{"ABS", 2300, 44.1, 0.37, 1.06, true, freeCAD + "ABS-Generic, after MatWeb"},
		{"Nylon 6", 2930, 70.5, 0.39, 1.15, true, freeCAD + "PA6-Generic, after MatWeb"},
	}
}

// MaterialNamed returns the first of the Materials whose name has all the words of a name, in any letter case.
func MaterialNamed(name string) (Material, error) {
	words := func(text string) []string {
		text = strings.ReplaceAll(strings.ToLower(text), "aluminum", "aluminium")
		return strings.Fields(strings.NewReplacer("-", " ", "_", " ").Replace(text))
	}
	var names []string
	for _, m := range Materials() {
		lacks := func(word string) bool { return !slices.Contains(words(m.Name), word) }
		if len(words(name)) > 0 && !slices.ContainsFunc(words(name), lacks) {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Material{}, fmt.Errorf("there is no material named %.40q, only %s", name, strings.Join(names, ", "))
}

// Check returns an error for figures that no solid has. A density of 0 is one that is not known.
func (m Material) Check() error {
	// Beyond this, elements lock up and come out far too stiff.
	const mostPoisson = 0.49
	within := func(x, least float64) bool { return x >= least && x <= math.MaxFloat32 }
	switch {
	case !within(m.Young, math.SmallestNonzeroFloat32):
		return errors.New("the stiffness (Young's modulus) must be more than zero")
	case !(m.Poisson >= 0 && m.Poisson <= mostPoisson):
		return fmt.Errorf("the Poisson's ratio must be from 0 to %g", mostPoisson)
	case !within(m.Density, 0):
		return errors.New("the density cannot be negative")
	case !within(m.Yield, 0):
		return errors.New("the yield strength cannot be negative")
	}
	return nil
}
