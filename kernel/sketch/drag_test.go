package sketch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/vec"
)

// drag picks at one position and lets go at another.
func (b board) drag(x1, y1, x2, y2 float64) {
	id, ok := b.Pick(vec.XY(x1, y1), 0.01)
	require.True(b.t, ok)
	require.True(b.t, b.BeginDrag(vec.XY(x1, y1), id).To(vec.XY(x2, y2)))
}

func TestDragEveryHandle(t *testing.T) {
	b := newBoard(t)
	line := b.line(100, 1, 110, 1)
	b.drag(110, 1, 110, 11)
	b.drag(105, 6, 106, 8)
	b.requireAt(b.handle(line, 0), 101, 3)
	b.requireAt(b.handle(line, 1), 111, 13)

	circle := b.circle(200, 1, 5)
	b.drag(205, 1, 200, 9)
	b.drag(200, 1, 202, 2)
	b.requireAt(b.handle(circle, 0), 202, 2)
	require.InDelta(t, 8, b.radius(circle), 1e-7)

	arc := b.arc(300, 1, 5, 0, 90)
	b.drag(303, 5, 306, 9)
	b.requireAt(b.handle(arc, 1), 310, 1)
	b.drag(300, 11, 290, 1)
	b.drag(300, 1, 301, 3)
	b.requireAt(b.handle(arc, 0), 301, 3)
	require.InDelta(t, 10, b.radius(arc), 1e-7)
	b.requireAt(b.handle(arc, 2), 291, 3)

	ellipse := b.ellipse(400, 1, 10, 4)
	b.drag(400, -3, 400, -6)
	b.drag(410, 1, 409, 13)
	b.requireAt(b.handle(ellipse, 0), 400, 1)
	require.InDelta(t, 15, b.along(ellipse).Len(), 1e-7)
	require.InDelta(t, 7, b.get(ellipse).Radius, 1e-7)

	conic := b.hill()
	b.drag(0, 5, 0, 8)
	require.InDelta(t, 0.8, b.get(conic).Rho, 1e-7)
	b.drag(0, 8, 0, 50)
	require.Less(t, b.get(conic).Rho, 1.0)
}

func TestDragStaysOnConstraints(t *testing.T) {
	b := newBoard(t)
	tip := b.point(10, 0)
	b.rule(Distance, Origin, tip)
	drag := b.BeginDrag(b.At(tip), tip)
	for _, cursor := range []vec.V2{{X: 30, Y: 40}, {X: -3, Y: 4}, {X: -12, Y: -16}, {X: 600, Y: -800}} {
		require.True(t, drag.To(cursor))
		require.InDelta(t, 10, b.At(tip).Len(), 1e-9)
		require.InDelta(t, 0, b.At(tip).Dist(cursor.Unit().Scale(10)), 1e-5)
	}
}

func TestDragMovesOnlyWhatItMust(t *testing.T) {
	b := newBoard(t)
	r := b.shape(b.AddRectangle(vec.XY(1, 1), vec.XY(11, 6)))
	b.drag(11, 6, 40, 30)
	b.requireAt(r.Points[0], 1, 1)
	b.requireAt(r.Points[2], 40, 1)

	circle := b.circle(100, 0, 5)
	b.rule(Radius, circle)
	b.drag(105, 0, 108, 0)
	b.requireAt(b.handle(circle, 0), 103, 0)

	b.rule(Fix, r.Curves[0])
	b.rule(Length, r.Curves[1])
	before := b.clone()
	b.drag(40, 30, 90, 90)
	b.requireSame(before, 1e-9)
}

func TestDragAlongASpline(t *testing.T) {
	b := newBoard(t)
	for _, curve := range []ID{b.wave(), b.ring()} {
		point := b.point(0, 5)
		b.rule(Fix, curve)
		b.rule(OnCurve, point, curve)
		drag := b.BeginDrag(b.At(point), point)
		for _, cursor := range []vec.V2{{X: 7, Y: 3}, {X: -7, Y: 3}, {X: -30}} {
			require.True(t, drag.To(cursor))
			require.InDelta(t, 0, b.segment(curve).Dist(b.At(point).V3()), 1e-4)
			require.InDelta(t, 0, b.Closest(curve, cursor).Dist(b.At(point)), 0.02)
		}
	}
}

func TestWildDragsNeverTurnAShapeInsideOut(t *testing.T) {
	b, random := newBoard(t), rand.New(rand.NewPCG(7, 8))
	sides, arcs := b.roundedRectangle(0, 0, 40, 30, 5)
	elements := b.Elements()
	for range 60 {
		id := elements[random.IntN(len(elements))].ID
		cursor := vec.XY(100*random.Float64()-30, 100*random.Float64()-30)
		require.True(t, b.BeginDrag(b.Closest(id, cursor), id).To(cursor))
		after := b.clone()
		require.Equal(t, 8, after.solved())
		after.requireSame(b, 1e-7)
		require.Positive(t, b.along(sides[0]).X)
		require.Positive(t, b.along(sides[1]).Y)
		for _, arc := range arcs {
			require.InDelta(t, math.Pi/2, b.segment(arc).Range.Len(), 1e-5)
		}
	}
}
