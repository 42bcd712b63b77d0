uniform mat4 projection;

in vec2 position;
in vec2 place;
in vec4 tint;
out vec2 picturePlace;
out vec4 shade;

void main() {
    gl_Position = projection * vec4(position, 0.0, 1.0);
    picturePlace = place;
    shade = tint;
}
