uniform vec4 color;
uniform vec2 reach;

flat in vec3 line;
out vec4 pixel;

void main() {
    pixel = vec4(color.rgb, color.a * clamp(reach.x - abs(dot(line, vec3(gl_FragCoord.xy, 1.0))), 0.0, 1.0));
}
