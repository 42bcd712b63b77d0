package examples_test

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

func springVolume(p map[string]float64) float64 {
	return math.Pi * p["wire"] * p["wire"] / 4 * math.Pi * p["diameter"] * p["turns"]
}

// screwVolume takes the groove, as far as it is within the shank, from its start 3 mm up to the tip.
func screwVolume(p map[string]float64) float64 {
	const pitch = 1.25
	depth := 5 * math.Sqrt(3) / 16 * pitch
	turn := quad.Fixed(func(r float64) float64 {
		return 2 * math.Pi * r * (pitch/4 + 2*(r-4+depth)/math.Sqrt(3))
	}, 4-depth, 4, 2, nil, 0)
	return math.Sqrt(3)/2*13*13*p["head"] + 16*math.Pi*p["length"] - turn*(p["length"]-3)/pitch
}

// enclosureVolume stacks sections: each is the outline, with its corners of radius 8, grown by some distance.
func enclosureVolume(p map[string]float64) float64 {
	const corner, floor, lean = 8, 4, 3 * math.Pi / 180
	section := func(grown float64) float64 {
		w, d, r := p["width"]-2*corner, p["depth"]-2*corner, corner+grown
		return w*d + 2*r*(w+d) + math.Pi*r*r
	}
	// Both sides of the floor's rounded edge have this centre, 4 mm up.
	center := floor*math.Tan(lean) - floor/math.Cos(lean)
	tub := func(r float64) float64 {
		round := quad.Fixed(func(a float64) float64 { return section(center+r*math.Sin(a)) * r * math.Sin(a) }, 0, math.Pi/2-lean, 16, nil, 0)
		return round + quad.Fixed(func(z float64) float64 {
			return section(center + r/math.Cos(lean) + (z-floor)*math.Tan(lean))
		}, floor-r*math.Sin(lean), p["height"], 2, nil, 0)
	}
	return tub(floor) - tub(floor-p["wall"]) + math.Pi*(7*7-2.5*2.5)*(p["height"]-p["wall"]-4)
}
