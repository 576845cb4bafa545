#version 450

layout(local_size_x = 4) in;

layout(binding = 0) uniform Line { uint a; uint b; };
layout(binding = 1) buffer Values { uint x[]; };

void main() {
    x[gl_LocalInvocationIndex] = a * x[gl_LocalInvocationIndex] + b;
}
