#version 450

layout(binding = 0) uniform sampler2D picture;
layout(location = 0) out vec4 result;

void main() {
    // The texture's 0 to 1 lies in the middle of the canvas, 96 pixels wide. All around it is outside.
    result = texture(picture, (gl_FragCoord.xy - vec2(80.0, 48.0)) / 96.0);
}
