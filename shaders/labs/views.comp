#version 450

layout(local_size_x = 1) in;

layout(binding = 0) uniform sampler2D swizzled;
layout(binding = 1) uniform sampler2DArray layers;
layout(binding = 2) uniform samplerCube cube;
layout(binding = 3) uniform usampler2D integers;
layout(binding = 4) writeonly buffer Result { uint texels[4]; };

void main() {
    texels[0] = packUnorm4x8(textureLod(swizzled, vec2(0.5), 0.0));
    texels[1] = packUnorm4x8(textureLod(layers, vec3(0.5, 0.5, 1.0), 0.0));
    texels[2] = packUnorm4x8(textureLod(cube, vec3(0.0, 0.0, 1.0), 0.0));
    texels[3] = texelFetch(integers, ivec2(0), 0).r;
}
