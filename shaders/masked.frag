uniform sampler2D mask;
uniform vec2 threshold;

in vec4 shade;
in vec2 maskPlace;
out vec4 pixel;

void main() {
    if (texture(mask, maskPlace).r <= threshold.x) {
        discard;
    }
    pixel = shade;
}
