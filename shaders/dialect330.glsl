#version 330
#define ATTRIBUTE in
#define OUTPUT(name) out vec4 name;
#define WRITE(name, value) name = value
#define TEXEL(image, at, size) texelFetch(image, ivec2(at), 0)
