uniform sampler2D picture;

in vec2 picturePlace;
in vec4 shade;
out vec4 pixel;

void main() {
    pixel = shade * texture(picture, picturePlace);
}
