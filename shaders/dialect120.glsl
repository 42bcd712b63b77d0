#version 120
#define ATTRIBUTE attribute
#define OUTPUT(name)
#define WRITE(name, value) gl_FragColor = value
#define TEXEL(image, at, size) texture2D(image, (at + 0.5) / size)
