package document

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const inch = 25.4

// The standards of threads. All have the 60° profile of ISO 68-1.
const (
	MetricCoarse = "metric"
	MetricFine   = "metric-fine"
	UNC          = "UNC"
	UNF          = "UNF"
)

// ThreadSize is the nominal size of a thread, in millimetres.
type ThreadSize struct {
	// Name is how it is ordered: "M6", "M8x1", "1/4-20". A size outside the standards has none.
	Name            string
	Diameter, Pitch float64
	Standard        string
}

// Depth returns the radial distance from crest to root: five eighths of the height of the fundamental triangle.
func (t ThreadSize) Depth() float64 { return 5 * math.Sqrt(3) / 16 * t.Pitch }

// Minor returns the least diameter of the basic profile.
func (t ThreadSize) Minor() float64 { return t.Diameter - 2*t.Depth() }

// ThreadSizes returns the sizes of a standard, smallest first. Of several pitches, the usual one comes first.
func ThreadSizes(standard string) (sizes []ThreadSize) {
	metric := func(format string, pairs ...float64) {
		for pair := range slices.Chunk(pairs, 2) {
			sizes = append(sizes, ThreadSize{fmt.Sprintf(format, pair[0], pair[1]), pair[0], pair[1], standard})
		}
	}
	switch standard {
	case MetricCoarse:
		metric("M%[1]g", 1, 0.25, 1.2, 0.25, 1.4, 0.3, 1.6, 0.35, 1.8, 0.35, 2, 0.4, 2.5, 0.45, 3, 0.5, 3.5, 0.6,
			4, 0.7, 5, 0.8, 6, 1, 7, 1, 8, 1.25, 10, 1.5, 12, 1.75, 14, 2, 16, 2, 18, 2.5, 20, 2.5, 22, 2.5, 24, 3,
			27, 3, 30, 3.5, 33, 3.5, 36, 4, 39, 4, 42, 4.5, 45, 4.5, 48, 5, 52, 5, 56, 5.5, 60, 5.5, 64, 6)
	case MetricFine:
		metric("M%gx%g", 2, 0.25, 2.5, 0.35, 3, 0.35, 4, 0.5, 5, 0.5, 6, 0.75, 8, 1, 8, 0.75, 10, 1.25, 10, 1, 12, 1.5,
			12, 1.25, 12, 1, 14, 1.5, 16, 1.5, 16, 1, 18, 1.5, 20, 1.5, 20, 2, 22, 1.5, 24, 2, 24, 1.5, 27, 2, 30, 2,
			30, 1.5, 33, 2, 36, 3, 36, 2, 39, 3, 42, 3, 48, 3, 56, 4, 64, 4)
	case UNC, UNF:
		for _, size := range unifiedSizes() {
			if count := map[string]float64{UNC: size.coarse, UNF: size.fine}[standard]; count > 0 {
				name := fmt.Sprintf("%s-%g", size.name, count)
				sizes = append(sizes, ThreadSize{name, size.inches * inch, inch / count, standard})
			}
		}
	}
	return sizes
}

// unifiedSize is a diameter of ASME B1.1, with its threads to the inch.
type unifiedSize struct {
	name                 string
	inches, coarse, fine float64
}

func unifiedSizes() []unifiedSize {
	return []unifiedSize{
		{"#0", 0.06, 0, 80}, {"#1", 0.073, 64, 72}, {"#2", 0.086, 56, 64}, {"#3", 0.099, 48, 56},
		{"#4", 0.112, 40, 48}, {"#5", 0.125, 40, 44}, {"#6", 0.138, 32, 40}, {"#8", 0.164, 32, 36},
		{"#10", 0.19, 24, 32}, {"#12", 0.216, 24, 28}, {"1/4", 0.25, 20, 28}, {"5/16", 0.3125, 18, 24},
		{"3/8", 0.375, 16, 24}, {"7/16", 0.4375, 14, 20}, {"1/2", 0.5, 13, 20}, {"9/16", 0.5625, 12, 18},
		{"5/8", 0.625, 11, 18}, {"3/4", 0.75, 10, 16}, {"7/8", 0.875, 9, 14}, {"1", 1, 8, 12},
		{"1 1/8", 1.125, 7, 12}, {"1 1/4", 1.25, 7, 12}, {"1 3/8", 1.375, 6, 12}, {"1 1/2", 1.5, 6, 12},
	}
}

// screwSize is the holes for one size of screw: three clearances, the drills for a coarse and a fine thread,
// a counterbore for a socket head, a countersink for a flat one, and the hole and the length of a usual brass insert.
type screwSize struct {
	name                               string
	tight, normal, loose, tap, fineTap float64
	bore, boreDepth, sink              float64
	insert, insertLength               float64
}

// screwSizes follows ISO 273 and ASME B18.2.8, in millimetres.
func screwSizes() []screwSize {
	sizes := []screwSize{
		{"M2", 2.2, 2.4, 2.6, 1.6, 1.75, 4.4, 2.4, 4.7, 3.2, 4},
		{"M2.5", 2.7, 2.9, 3.1, 2.05, 2.15, 5.5, 2.9, 5.88, 4, 5.7},
		{"M3", 3.2, 3.4, 3.6, 2.5, 2.65, 6.5, 3.4, 6.72, 4, 5.7},
		{"M4", 4.3, 4.5, 4.8, 3.3, 3.5, 8, 4.4, 8.96, 5.6, 8.1},
		{"M5", 5.3, 5.5, 5.8, 4.2, 4.5, 10, 5.4, 11.2, 6.4, 9.5},
		{"M6", 6.4, 6.6, 7, 5, 5.25, 11, 6.4, 13.44, 8, 12.7},
		{"M8", 8.4, 9, 10, 6.8, 7, 15, 8.6, 17.92, 9.6, 12.7},
		{"M10", 10.5, 11, 12, 8.5, 8.75, 18, 10.6, 22.4, 12, 12.7},
		{"M12", 13, 13.5, 14.5, 10.2, 10.5, 20, 12.6, 26.88, 0, 0},
		{"M16", 17, 17.5, 18.5, 14, 14.5, 26, 16.6, 33.6, 0, 0},
		{"M20", 21, 22, 24, 17.5, 18.5, 33, 20.6, 40.32, 0, 0},
	}
	for _, s := range []screwSize{
		{"#2", 0.094, 0.102, 0.116, 0.07, 0.07, 0.1875, 0.086, 0.197, 0.126, 0.157},
		{"#4", 0.12, 0.128, 0.144, 0.089, 0.0935, 0.21875, 0.112, 0.255, 0.157, 0.225},
		{"#6", 0.154, 0.17, 0.185, 0.1065, 0.113, 0.28125, 0.138, 0.307, 0.188, 0.281},
		{"#8", 0.18, 0.196, 0.213, 0.136, 0.136, 0.3125, 0.164, 0.359, 0.221, 0.321},
		{"#10", 0.206, 0.221, 0.238, 0.1495, 0.159, 0.375, 0.19, 0.411, 0.252, 0.375},
		{"1/4", 0.266, 0.281, 0.297, 0.201, 0.213, 0.4375, 0.25, 0.531, 0.315, 0.5},
		{"5/16", 0.328, 0.344, 0.359, 0.257, 0.272, 0.53125, 0.3125, 0.656, 0.378, 0.5},
		{"3/8", 0.391, 0.406, 0.422, 0.3125, 0.332, 0.625, 0.375, 0.781, 0.468, 0.5},
		{"1/2", 0.531, 0.562, 0.609, 0.4219, 0.4531, 0.8125, 0.5, 0.938, 0, 0},
		{"5/8", 0.656, 0.688, 0.734, 0.5312, 0.5781, 1, 0.625, 1.188, 0, 0},
		{"3/4", 0.781, 0.812, 0.906, 0.6562, 0.6875, 1.1875, 0.75, 1.438, 0, 0},
	} {
		for _, length := range []*float64{
			&s.tight, &s.normal, &s.loose, &s.tap, &s.fineTap, &s.bore, &s.boreDepth, &s.sink, &s.insert,
			&s.insertLength,
		} {
			*length *= inch
		}
		sizes = append(sizes, s)
	}
	return sizes
}

func (s screwSize) isMetric() bool { return strings.HasPrefix(s.name, "M") }

// sinkAngle returns the angle of a flat head, in degrees.
func (s screwSize) sinkAngle() float64 {
	if s.isMetric() {
		return 90
	}
	return 82
}

// thread returns the screw's coarse thread, or its usual fine one.
func (s screwSize) thread(fine bool) ThreadSize {
	standards := [2]string{UNC, UNF}
	if s.isMetric() {
		standards = [2]string{MetricCoarse, MetricFine}
	}
	if fine {
		standards[0] = standards[1]
	}
	sizes := ThreadSizes(standards[0])
	return sizes[slices.IndexFunc(sizes, func(t ThreadSize) bool {
		return t.Name == s.name || strings.HasPrefix(t.Name, s.name+"x") || strings.HasPrefix(t.Name, s.name+"-")
	})]
}
