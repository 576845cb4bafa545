#version 450

layout(local_size_x = 6) in;

layout(constant_id = 0) const uint FACTOR = 1;
layout(constant_id = 1) const bool IS_SQUARED = false;

layout(binding = 0) writeonly buffer Result { uint values[]; };

void main() {
    uint n = gl_LocalInvocationIndex + 1u;
    values[gl_LocalInvocationIndex] = FACTOR * (IS_SQUARED ? n * n : n);
}
