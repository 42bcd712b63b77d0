"""Makes the documents in this folder. Run it here with FreeCAD 0.20: freecadcmd make.py"""
import FreeCAD as App
import Part
import Sketcher

V, Rule = App.Vector, Sketcher.Constraint
App.ParamGet("User parameter:BaseApp/Preferences/Document").SetBool("CreateBackupFiles", False)


def placed(x=0, y=0, z=0, axis=(0, 0, 1), angle=0):
    return App.Placement(V(x, y, z), App.Rotation(V(*axis), angle))


def add(kind, name, body=None, **properties):
    o = body.newObject(kind, name) if body else doc.addObject(kind, name)
    for key, value in properties.items():
        setattr(o, key, value)
    doc.recompute()
    return o


def origin(body, role):
    return next(o for o in body.Origin.OriginFeatures if o.Role == role), [""]


def sketch(body, on, *figures, **properties):
    if isinstance(on, str):
        on = origin(body, on + "_Plane")
    if on:
        properties = {"Support": [on], "MapMode": "FlatFace", **properties}
    s = add("Sketcher::SketchObject", "Sketch", body, **properties)
    for figure in figures:
        figure(s)
    doc.recompute()
    return s


def polygon(*corners):
    def draw(s):
        first, n = s.GeometryCount, len(corners)
        for i in range(n):
            s.addGeometry(Part.LineSegment(V(*corners[i]), V(*corners[(i + 1) % n])))
        for i in range(n):
            s.addConstraint(Rule("Coincident", first + i, 2, first + (i + 1) % n, 1))
    return draw


def rectangle(x, y, width, height):
    def draw(s):
        g = s.GeometryCount
        polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))(s)
        s.addConstraint([Rule(("Horizontal", "Vertical")[i % 2], g + i) for i in range(4)])
        s.addConstraint([Rule("DistanceX", g, 1, x), Rule("DistanceY", g, 1, y)])
        s.addConstraint([Rule("DistanceX", g, width), Rule("DistanceY", g + 1, height)])
    return draw


def curve(geometry):
    return lambda s: s.addGeometry(geometry)


def circle(x, y, radius):
    return curve(Part.Circle(V(x, y), V(0, 0, 1), radius))


def nearest(o, kind, *points):
    """Names the faces or the edges whose centres are nearest some points."""
    shapes = getattr(o.Shape, kind + "s")
    centres = [s.CenterOfMass for s in shapes]
    return o, [kind + str(1 + min(range(len(shapes)), key=lambda i: (centres[i] - V(*p)).Length)) for p in points]


def block(name, **properties):
    """A body with a pad of 40 by 20 by 10 about the Z axis."""
    body = add("PartDesign::Body", name, **properties)
    return body, add("PartDesign::Pad", name + "Pad", body, Profile=sketch(body, "XY", rectangle(-20, -10, 40, 20)), Length=10)


def on_top(body, o, *figures):
    return sketch(body, nearest(o, "Face", (0, 0, 10)), *figures)


def pattern(kind, name, body, **properties):
    p = add("PartDesign::" + kind, name, body, **properties)
    body.Tip = p
    doc.recompute()
    return p


def bracket():
    sheet = add("Spreadsheet::Sheet", "Spreadsheet", Label="Sizes")
    for row, (alias, content) in enumerate([("width", "40 mm"), ("depth", "=width / 2"), ("area", "=width * depth"),
                                            ("count", "=width > 30 mm ? 3 : 2"), ("title", "A bracket")], 1):
        sheet.set(f"B{row}", content)
        sheet.setAlias(f"B{row}", alias)
    body = add("PartDesign::Body", "Bracket")
    outline = sketch(body, "XY", rectangle(0, 0, 40, 20), Label="Outline")
    outline.renameConstraint(11, "deep")
    outline.setExpression("Constraints[10]", "<<Sizes>>.width")
    outline.setExpression("Constraints.deep", "Spreadsheet.area / Spreadsheet.width")
    plate = add("PartDesign::Pad", "Pad", body, Profile=outline, Length=10, Label="Plate")
    rounded = add("PartDesign::Fillet", "Fillet", body, Base=nearest(plate, "Edge", (40, 20, 5)), Radius=4)
    marks = sketch(body, nearest(plate, "Face", (20, 10, 10)), circle(35, 5, 2), Label="Marks")
    marks.addExternal("Pad", nearest(plate, "Edge", (40, 10, 10))[1][0])
    marks.addConstraint([Rule("Distance", 0, 3, -3, 5), Rule("DistanceY", 0, 3, 5), Rule("Radius", 0, 2)])
    marks.setExpression("Constraints[1]", "<<Outline>>.Constraints.deep / 4")
    bore = add("PartDesign::Pocket", "Pocket", body, Profile=marks, Label="Bore")
    bore.setExpression("Length", "Pad.Length / 2")
    row = pattern("LinearPattern", "Row", body, Originals=[bore], Direction=(marks, ["H_Axis"]), Reversed=True, Length=20)
    row.setExpression("Occurrences", "Spreadsheet.count")


def extrusions():
    body, pad = block("TwoLengths")
    add("PartDesign::Pad", "Boss", body, Profile=on_top(body, pad, circle(0, 0, 3)), Type="TwoLengths", Length=5, Length2=14)
    body, pad = block("Tapered")
    pad.TaperAngle = -10
    add("PartDesign::Pocket", "Dip", body, Profile=on_top(body, pad, rectangle(-4, -4, 8, 8)), Length=3, TaperAngle=-5)
    body, pad = block("Slanted")
    pad.UseCustomVector, pad.Direction = True, V(1, 0, 2)
    body, pad = block("UpTo")
    high = dict(AttachmentOffset=placed(z=25))
    add("PartDesign::Pad", "First", body, Profile=sketch(body, "XY", circle(0, 0, 2), **high), Type="UpToFirst", Reversed=True)
    add("PartDesign::Pad", "Last", body, Profile=sketch(body, "XY", circle(20, 0, 2), **high), Type="UpToFace", Reversed=True,
        UpToFace=origin(body, "XY_Plane"), Offset=-2)
    add("PartDesign::Pocket", "Across", body, Profile=sketch(body, "XZ", circle(-10, 5, 2)), Type="ThroughAll", Midplane=True)
    body, pad = block("OfFace")
    add("PartDesign::Pad", "Longer", body, Profile=nearest(pad, "Face", (20, 0, 5)), Length=5)
    body, pad = block("Moved", Placement=placed(5, 6, 7, (1, 2, 3), 40))
    side = sketch(body, nearest(pad, "Face", (0, 10, 5)), rectangle(-3, 2, 6, 4))
    add("PartDesign::Pocket", "Window", body, Profile=side, Length=4)
    body, pad = block("Datums")
    plane = add("PartDesign::Plane", "Slope", body, Support=[nearest(pad, "Face", (0, 0, 10))], MapMode="FlatFace",
                AttachmentOffset=placed(1, 2, 3, (1, 0, 0), 20))
    add("PartDesign::Pocket", "Slot", body, Profile=sketch(body, (plane, [""]), rectangle(-2, -2, 4, 4)), Length=8)
    corners = [(pad, ["Vertex%d" % i]) for i in (2, 3, 5)]
    plane = add("PartDesign::Plane", "Corner", body, Support=corners, MapMode="ThreePointsPlane")
    add("PartDesign::Pocket", "Pin", body, Profile=sketch(body, (plane, [""]), circle(0, 0, 1)), Type="ThroughAll", Midplane=True)
    body = add("PartDesign::Body", "Curves")
    spline = Part.BSplineCurve([V(-9, -5), V(0, -9), V(9, -4), V(8, 6), V(-7, 7)], None, None, True)
    outline = sketch(body, "YZ", curve(spline), curve(Part.Ellipse(V(3, 1), V(-0.5, 1.5), V())))
    outline.exposeInternalGeometry(1)
    outline.exposeInternalGeometry(0)
    add("PartDesign::Pad", "Cam", body, Profile=outline, Length=4, Midplane=True)
    body, pad = block("Divided")
    tower = add("PartDesign::Pad", "Tower", body, Profile=on_top(body, pad, rectangle(-20, -10, 10, 20)), Length=5, Refine=False)
    marks = sketch(body, nearest(tower, "Face", (0, -10, 5)), circle(-15, 8, 1))
    marks.addExternal("Tower", nearest(tower, "Edge", (-15, -10, 10))[1][0])
    marks.addExternal("Tower", nearest(tower, "Face", (20, 0, 5))[1][0])
    marks.addConstraint([Rule("Distance", 0, 3, -3, 2), Rule("Distance", 0, 3, -4, 35)])
    add("PartDesign::Pocket", "Port", body, Profile=marks, Length=2)
    body, pad = block("Idle")
    add("PartDesign::Pocket", "Miss", body, Profile=on_top(body, pad, circle(50, 0, 2)), Length=2)


def shaping():
    body = add("PartDesign::Body", "Turned")
    outline = sketch(body, "XZ", rectangle(2, 0, 8, 10))
    add("PartDesign::Revolution", "Ring", body, Profile=outline, ReferenceAxis=(outline, ["V_Axis"]), Angle=200)
    add("PartDesign::Groove", "Notch", body, Profile=sketch(body, "XZ", circle(10, 5, 1)), ReferenceAxis=origin(body, "Z_Axis"),
        Angle=90, Midplane=True)
    body, pad = block("Holes")
    add("PartDesign::Hole", "Sunk", body, Profile=on_top(body, pad, circle(-10, 0, 1)), Diameter=3, HoleCutType="Countersink",
        HoleCutDiameter=6, HoleCutDepth=1, Depth=7, DrillPoint="Angled", DrillPointAngle=90, DrillForDepth=True)
    add("PartDesign::Hole", "Bored", body, Profile=on_top(body, pad, circle(0, 0, 1)), Diameter=3, HoleCutType="Counterbore",
        HoleCutDiameter=6, HoleCutDepth=2, DepthType="ThroughAll")
    add("PartDesign::Hole", "Tapped", body, Profile=on_top(body, pad, circle(10, 0, 1)), ThreadType="ISOMetricProfile",
        ThreadSize="M5", Threaded=True, Depth=6)
    body, pad = block("Bevelled")
    add("PartDesign::Chamfer", "Uneven", body, Base=nearest(pad, "Edge", (0, 10, 10), (0, -10, 0), (0, -10, 10)),
        ChamferType="Two distances", Size=1, Size2=3)
    body, pad = block("Angled")
    add("PartDesign::Chamfer", "Rim", body, Base=nearest(pad, "Face", (0, 0, 10)), ChamferType="Distance and Angle", Size=2, Angle=30)
    body, pad = block("Hollow")
    add("PartDesign::Thickness", "Wall", body, Base=nearest(pad, "Face", (0, 0, 10)), Value=2, Reversed=False)
    body, pad = block("Drafted")
    add("PartDesign::Draft", "Lean", body, Base=nearest(pad, "Face", (20, 0, 5), (0, 10, 5)), Angle=5,
        NeutralPlane=nearest(pad, "Face", (0, 0, 0)))
    body, pad = block("Lofted")
    top = sketch(body, "XY", rectangle(-2, -2, 4, 4), AttachmentOffset=placed(z=20))
    add("PartDesign::AdditiveLoft", "Spire", body, Profile=nearest(pad, "Face", (0, 0, 10)), Sections=[top])
    body = add("PartDesign::Body", "Piped")
    path = sketch(body, "XZ", curve(Part.LineSegment(V(), V(0, 10))), curve(Part.Arc(V(0, 10), V(10, 20), V(20, 10))))
    add("PartDesign::AdditivePipe", "Hook", body, Profile=sketch(body, "XY", circle(0, 0, 2)), Spine=path)
    body = add("PartDesign::Body", "Coiled")
    wire = sketch(body, "XZ", rectangle(5, 0, 1, 1))
    add("PartDesign::AdditiveHelix", "Spring", body, Profile=wire, ReferenceAxis=(wire, ["V_Axis"]), Pitch=4, Height=4, LeftHanded=True)
    body, pad = block("Primitives")
    add("PartDesign::SubtractiveCylinder", "Socket", body, Radius=2, Height=6, Support=[nearest(pad, "Face", (0, 0, 10))],
        MapMode="FlatFace", AttachmentOffset=placed(3, 2, -4))
    add("PartDesign::AdditiveBox", "Lug", body, Length=4, Width=5, Height=6, Placement=placed(18, 0, 8, angle=30))
    add("PartDesign::SubtractiveSphere", "Dimple", body, Radius=3, Placement=placed(-12, 0, 11))


def patterns():
    body, pad = block("Repeated")
    outline = on_top(body, pad, circle(12, 5, 2))
    pocket = add("PartDesign::Pocket", "Seat", body, Profile=outline, Length=3)
    steps = [add("PartDesign::Mirrored", "Flip", body, MirrorPlane=(outline, ["V_Axis"])),
             add("PartDesign::LinearPattern", "Step", body, Direction=nearest(pad, "Edge", (20, 0, 0)), Length=1, Occurrences=2)]
    pattern("MultiTransform", "Four", body, Originals=[pocket], Transformations=steps)
    body, pad = block("Star")
    pattern("PolarPattern", "Arms", body, Originals=[pad], Axis=(pad.Profile[0], ["N_Axis"]), Angle=100, Occurrences=3, Reversed=True)
    body, pad = block("Overrun")
    stud = add("PartDesign::Pad", "Peg", body, Profile=on_top(body, pad, circle(0, 0, 2)), Length=4)
    pattern("LinearPattern", "Pegs", body, Originals=[stud], Direction=origin(body, "X_Axis"), Length=30, Occurrences=3)
    body, pad = block("Softened")
    boss = add("PartDesign::Pad", "Stud", body, Profile=on_top(body, pad, circle(10, 0, 3)), Length=4)
    crown = add("PartDesign::Fillet", "Crown", body, Base=nearest(boss, "Edge", (10, 0, 14)), Radius=1, SupportTransform=True)
    pattern("Mirrored", "Pair", body, Originals=[crown], MirrorPlane=origin(body, "YZ_Plane"))
    source, pad = block("Source", Placement=placed(z=30))
    body = add("PartDesign::Body", "Bound")
    binder = add("PartDesign::SubShapeBinder", "Binder", body, Support=[nearest(pad, "Face", (0, 0, 10))])
    add("PartDesign::Pad", "Lid", body, Profile=binder, Length=2)
    body = add("PartDesign::Body", "Copied")
    binder = add("PartDesign::ShapeBinder", "Copy", body, Support=[(pad.Profile[0], [""])])
    add("PartDesign::Pad", "Sole", body, Profile=binder, Length=3)
    body = add("PartDesign::Body", "Cloned", Placement=placed(50, angle=90))
    clone = add("PartDesign::FeatureBase", "Clone", body, BaseFeature=source)
    body.Tip = clone
    add("PartDesign::Fillet", "Nose", body, Base=nearest(clone, "Edge", (20, 10, 5)), Radius=3)
    tool, _ = block("Tool", Placement=placed(15, 5, 5))
    body, _ = block("Carved")
    add("PartDesign::Boolean", "Carve", body, Type="Cut").addObjects([tool])
    tool.Visibility = False
    body, pad = block("RolledBack")
    add("PartDesign::Pocket", "Later", body, Profile=on_top(body, pad, circle(0, 0, 2)), Length=3)
    body.Tip = pad


def workbench():
    box = add("Part::Box", "Box", Length=20, Width=10, Height=6, Placement=placed(1, 2, 3))
    drill = add("Part::Cylinder", "Drill", Radius=2, Height=30, Placement=placed(8, 20, 6, (1, 0, 0), 90))
    cut = add("Part::Cut", "Cut", Base=box, Tool=drill, Placement=placed(0, 0, 10, (1, 1, 1), 120))
    edges = [i + 1 for i, e in enumerate(cut.Shape.Edges) if abs(e.Length - 20) < 1e-6]
    fillet = add("Part::Fillet", "Rounded", Base=cut, Edges=[(edges[0], 1, 1), (edges[1], 0.5, 0.5)])
    edges = [i + 1 for i, e in enumerate(box.Shape.Edges) if abs(e.Length - 6) < 1e-6]
    add("Part::Chamfer", "Bevelled", Base=box, Edges=[(edges[0], 1, 2), (edges[3], 1, 2)])
    ball = add("Part::Sphere", "Ball", Radius=5)
    cone = add("Part::Cone", "Cone", Radius1=6, Radius2=2, Height=8)
    add("Part::MultiCommon", "Common", Shapes=[ball, cone])
    pieces = [add("Part::Torus", "Torus", Radius1=8, Radius2=1, Angle3=120), add("Part::Prism", "Prism", Polygon=5, Circumradius=3, Height=4)]
    add("Part::Compound", "Compound", Links=pieces, Placement=placed(y=30))
    wedge = add("Part::Wedge", "Wedge")
    add("Part::Mirroring", "Image", Source=wedge, Normal=V(1, 1, 0), Base=V(-5, 0, 0))
    add("Part::Cylinder", "Slice", Radius=4, Height=2, Angle=70)
    add("Part::Ellipsoid", "Egg", Radius1=3, Radius2=2, Angle1=-30)
    outline = sketch(None, None, rectangle(2, 0, 3, 4), Placement=placed(0, 0, 5, (1, 0, 0), 90))
    add("Part::Extrusion", "Extruded", Base=outline, DirMode="Normal", LengthFwd=5, LengthRev=2, Solid=True)
    add("Part::Revolution", "Revolved", Source=outline, Axis=V(0, 0, 1), Angle=90, Solid=True)
    rim = add("Part::Circle", "Rim", Radius=3)
    add("Part::Extrusion", "Skewed", Base=rim, Dir=V(1, 0, 4), Solid=True)
    add("Part::Loft", "Lofted", Sections=[rim, add("Part::Circle", "Lip", Radius=1, Placement=placed(z=6))], Solid=True)
    cup = add("Part::Cylinder", "Cup", Radius=5, Height=8)
    add("Part::Thickness", "Hollowed", Faces=nearest(cup, "Face", (0, 0, 8)), Value=-1)
    group = add("App::Part", "Group", Placement=placed(z=50, angle=45))
    group.addObject(add("Part::Box", "Member", Length=1, Width=2, Height=3))
    add("App::Link", "Link", LinkedObject=group, Placement=placed(z=60))
    for used in box, drill, cut, ball, cone, wedge, cup, *pieces:
        used.Visibility = False


def options():
    """What few documents use."""
    body, pad = block("Threaded")
    add("PartDesign::Hole", "Tap", body, Profile=on_top(body, pad, circle(0, 0, 1)), ThreadType="ISOMetricProfile",
        ThreadSize="M8", Threaded=True, Depth=2, ThreadDirection="Left", ModelThread=True)
    body, pad = block("Reamed")
    add("PartDesign::Hole", "Cone", body, Profile=on_top(body, pad, circle(0, 0, 1)), Diameter=8, Depth=5, DrillPoint="Flat",
        Tapered=True, TaperedAngle=60)
    body = add("PartDesign::Body", "Framed")
    path = sketch(body, "XZ", rectangle(0, -5, 10, 10))
    add("PartDesign::AdditivePipe", "Frame", body, Profile=sketch(body, "XY", rectangle(-1, 0, 2, 3)), Spine=path,
        Transition="Round corner")
    body = add("PartDesign::Body", "Handle")
    path = sketch(body, "XZ", curve(Part.LineSegment(V(0, -4), V(0, 6))))
    add("PartDesign::AdditivePipe", "Bar", body, Profile=sketch(body, "XY", rectangle(0, 0, 2, 3)), Spine=path)
    body = add("PartDesign::Body", "Duct")
    mouth = sketch(body, "XY", circle(0, 0, 4), AttachmentOffset=placed(z=10))
    add("PartDesign::AdditiveLoft", "Funnel", body, Profile=sketch(body, "XY", rectangle(-8, -3, 16, 6)), Sections=[mouth])
    body, pad = block("Crossed")
    outline = on_top(body, pad, rectangle(0, 0, 4, 4), polygon((-9, 0), (-5, 0), (-5, 1e-6), (-5, 4), (-9, 4)))
    add("PartDesign::Pad", "Blocks", body, Profile=outline, Length=1)
    body, pad = block("Refilled")
    bore = add("PartDesign::Pocket", "Well", body, Profile=on_top(body, pad, circle(10, 0, 2)), Length=3)
    pattern("Mirrored", "Reordered", body, Originals=[bore, pad], MirrorPlane=origin(body, "YZ_Plane"))
    body = add("PartDesign::Body", "Tilted")
    pad = add("PartDesign::Pad", "Triangle", body, Profile=sketch(body, "XY", polygon((0, 0), (20, 0), (10, 10))), Length=10)
    add("PartDesign::Draft", "Guessed", body, Base=nearest(pad, "Face", (10, 0, 5)), Angle=5)
    body, pad = block("Jar")
    body = add("PartDesign::Body", "Bung")
    binder = add("PartDesign::SubShapeBinder", "Inset", body, Support=[nearest(pad, "Face", (20, 0, 5))], Offset=-1)
    add("PartDesign::Pad", "Plug", body, Profile=binder, Length=2)
    add("Part::Wedge", "Ramp", X2min=0, X2max=0, Z2min=0, Z2max=10)
    add("Part::Prism", "Leaning", Polygon=4, Circumradius=3, Height=5, FirstAngle=20)
    cube = add("Part::Box", "Cube", Length=2, Width=2, Height=2, Visibility=False)
    add("Part::Offset", "Padded", Source=cube, Value=1)
    for name, apart in ("Row", False), ("Elements", True):
        add("App::Link", name, LinkedObject=cube, ShowElement=apart, ElementCount=3,
            PlacementList=[placed(5 * i, 40) for i in range(3)])


def stored():
    """What has no equivalent, what has no history, and a shape that is out of date."""
    body, pad = block("Scaled")
    boss = add("PartDesign::Pad", "Stud", body, Profile=on_top(body, pad, circle(0, 0, 2)), Length=4)
    grown = pattern("Scaled", "Grown", body, Originals=[boss], Factor=1.5, Occurrences=2)
    add("PartDesign::Fillet", "After", body, Base=nearest(grown, "Edge", (20, 10, 5)), Radius=4)
    add("Part::Feature", "Plain", Shape=Part.makeTorus(5, 1).fuse(Part.makeCone(2, 0, 3, V(20, 0, 0))))
    block("Stale")[1].Length = 12


for make in bracket, extrusions, shaping, patterns, workbench, options, stored:
    doc = App.newDocument(make.__name__)
    make()
    if make is not stored:
        doc.recompute()
    doc.saveAs(make.__name__ + ".FCStd")
    print(make.__name__, [o.Name for o in doc.Objects if "Invalid" in o.State])

# One shape with every kind of surface, in both forms of the BREP format.
loop = Part.BSplineCurve([V(-2, -2), V(2, -2), V(2, 2), V(-2, 2)], None, None, True).toShape()
wires = [Part.Wire(Part.makeCircle(r, V(0, 0, z))) for r, z in ((1, 0), (2, 3))]
arc = Part.ArcOfParabola(Part.Parabola(), -2, 2).toShape()
bowl = Part.Face(Part.Wire([arc, Part.makeLine(arc.Vertexes[1].Point, arc.Vertexes[0].Point)]))
shapes = Part.makeCompound([Part.makeSphere(1), Part.makeTorus(3, 1), Part.makeCone(2, 0, 3).mirror(V(), V(1, 0, 0)),
                            Part.Face(Part.Wire(loop)).extrude(V(0, 0, 1)), Part.makeLoft(wires, True),
                            bowl.revolve(V(-1, 0, 0), V(0, 1, 0), 360)])
shapes.Placement = placed(1, 2, 3, (0, 1, 0), 30)
shapes.exportBrep("../../format/occ/testdata/shapes.brp")
shapes.exportBinary("../../format/occ/testdata/shapes.bin")
