// The high path: transform feedback writes these into the vertex buffer.
out vec4 head;
out vec4 tail;

void main() {
    evaluate(float(gl_VertexID), head, tail);
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
