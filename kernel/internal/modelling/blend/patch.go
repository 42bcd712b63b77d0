package blend

import (
	"cmp"
	"slices"

	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/imprint"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// patch is a new face, before it is trimmed.
type patch struct {
	imprint.Region
	// zone holds it and what it may cover.
	zone vec.Box3
	// samples are points all over it.
	samples []vec.V3
	// tangent are the faces, old and new, that it is known to meet only along its borders.
	tangent []*remodel.Face
	// grown are the faces that may grow to meet it.
	grown map[*remodel.Face]bool
	// trims holds its own region and those under it, from one try to the next.
	trims map[*brep.Face]*brep.Trim
}

func (t *trimming) addPatches() error {
	for _, r := range t.runs() {
		region, err := regionOf(r.ribbon.face, r.shaped.trims, func() (imprint.Region, error) {
			return imprint.Within(r.ribbon.face, r.outline(), t.tolerance)
		})
		if err != nil {
			return errNoRoom(r.stations[0].center)
		}
		t.patches = append(t.patches, t.patchOf(r, region))
	}
	for _, b := range t.balls {
		region, err := regionOf(b.face, b.trims, func() (imprint.Region, error) {
			return imprint.Under(b.face, b.feet, t.size/4)
		})
		if err != nil {
			return err
		}
		zone := vec.BoxOf(b.center).Grow(2 * t.size)
		t.patches = append(t.patches, patch{
			Region: region, zone: zone, samples: b.feet, tangent: b.touched, trims: b.trims,
		})
	}
	for _, p := range t.patches {
		t.im.Reach(p.zone)
	}
	for _, p := range t.patches {
		t.im.Add(p.Region)
	}
	return nil
}

func (t *trimming) patchOf(r marched, region imprint.Region) patch {
	p := patch{Region: region, zone: region.Trim.Box, tangent: slices.Clone(r.faces[:]), trims: r.shaped.trims}
	for _, at := range r.stations {
		p.zone = p.zone.With(r.march.point(at.place))
		p.samples = append(p.samples, at.feet[0], at.feet[1], at.feet[0].Lerp(at.feet[1], 0.5))
	}
	for end, b := range r.path.balls {
		if next := r.beside(end); next != nil {
			p.tangent = append(p.tangent, next.ribbon.face, next.faces[0], next.faces[1])
		} else if b != nil {
			p.tangent = append(append(p.tangent, b.face), t.facesAt(b)...)
		}
	}
	p.grown = t.grownFor(r, p.zone)
	return p
}

// facesAt returns the ribbons that end in a ball, and the rounds that it turns on.
func (t *trimming) facesAt(b *ball) (faces []*remodel.Face) {
	for _, r := range t.runs() {
		for end := range 2 {
			if r.path.balls[end] == b && r.beside(end) == nil {
				faces = append(faces, r.ribbon.face)
			}
		}
	}
	for _, spring := range b.springs {
		faces = append(faces, cmp.Or(spring.left, spring.right))
	}
	return faces
}

// grownFor returns the faces that may grow to meet a run, its supports among them.
func (t *trimming) grownFor(r marched, zone vec.Box3) map[*remodel.Face]bool {
	grown := map[*remodel.Face]bool{r.faces[0]: true, r.faces[1]: true}
	if t.grow == none {
		return grown
	}
	for end := 0; end < 2 && !r.march.closed; end++ {
		terminal := r.march.terminal(end)
		if r.path.balls[end] == nil && zone.Grow(t.size).Contains(terminal.From().Point) {
			for _, s := range t.around(terminal) {
				grown[t.face(s.Left)] = true
			}
		}
	}
	for _, place := range t.im.Reach(zone) {
		if t.grow == all {
			grown[t.face(place)] = true
		}
		f := t.model.Face(place)
		if !t.sameSurface(f, r.faces[0]) && !t.sameSurface(f, r.faces[1]) {
			continue
		}
		grown[f] = true
		for use := range outward(f) {
			e := use.Edge
			if e.Box.Overlaps(zone) && !t.taken[e] && !t.stars.IsSmooth(e) && t.isConvex(e) != r.convex {
				grown[t.face(t.stars.Sides(use)[1])] = true
			}
		}
	}
	return grown
}

// under returns the part of a face's surface that a patch may meet, as far as the face could grow.
func (t *trimming) under(p patch, f *remodel.Face) (imprint.Region, error) {
	reach := f.Source().Box.Grow(4 * t.margin())
	var near []vec.V3
	for i, q := range p.samples {
		// The samples of a straight ribbon are far apart, so the window takes in its neighbours' too.
		around := vec.BoxOf(p.samples[max(i-samplesAcross, 0):min(i+samplesAcross+1, len(p.samples))]...)
		if around.Overlaps(reach) {
			near = append(near, q)
		}
	}
	return imprint.Under(f, append(near, f.Source().Closest(p.samples[0])), t.size)
}

// samplesAcross is how many samples a ribbon has at each station.
const samplesAcross = 3

// regionOf finds a region of a face, unless it is on record.
func regionOf(
	f *remodel.Face, record map[*brep.Face]*brep.Trim, find func() (imprint.Region, error),
) (imprint.Region, error) {
	if known, ok := record[f.Source()]; ok && known.Surface == f.Surface {
		return imprint.Region{Face: f, Trim: known}, nil
	}
	region, err := find()
	if err == nil {
		record[f.Source()] = region.Trim
	}
	return region, err
}
