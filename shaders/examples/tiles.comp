#version 450

// This made tiles.png: vkcli compute example:tiles.comp --groups 32,32 --image 0=new:256x256 --output 0=tiles.png
layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0, rgba8) writeonly uniform image2D picture;

const float TILES = 8.0;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 uv = (vec2(texel) + 0.5) / vec2(imageSize(picture));
    vec2 tile = floor(uv * TILES);
    vec2 within = fract(uv * TILES);
    // Each tile has two quarter circles, turned one way or the other. They join up whichever way they lie.
    if (fract(dot(tile, tile.yx + vec2(3.0, 7.0) * tile) * 0.618) > 0.5) within.x = 1.0 - within.x;
    float fromArc = min(abs(length(within) - 0.5), abs(length(within - 1.0) - 0.5));
    vec3 ground = mix(vec3(0.05, 0.25, 0.45), vec3(0.75, 0.2, 0.35), 0.5 * (uv.x + uv.y));
    imageStore(picture, texel, vec4(mix(vec3(1.0, 0.93, 0.75), ground, smoothstep(0.08, 0.12, fromArc)), 1.0));
}
