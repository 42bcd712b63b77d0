// The medium path: two neighbouring texels are one vertex, so the rows of the target are a vertex buffer as they stand.
uniform vec2 pass; // the first vertex, and the vertices in a row
OUTPUT(texel)

void main() {
    vec2 place = divide(floor(gl_FragCoord.x), 2.0);
    vec4 head, tail;
    evaluate(pass.x + floor(gl_FragCoord.y) * pass.y + place.y, head, tail);
    WRITE(texel, place.x < 0.5 ? head : tail);
}
