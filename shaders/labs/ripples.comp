#version 450

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0, rgba8) uniform image2D picture;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    float ripple = abs(2.0 * fract(distance(vec2(pixel) + 0.5, vec2(128.0, 96.0)) / 40.0) - 1.0);
    imageStore(picture, pixel, vec4(imageLoad(picture, pixel).rgb * ripple, 1.0));
}
