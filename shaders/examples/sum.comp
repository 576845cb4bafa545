#version 450

// vkcli compute example:sum.comp --groups 1 --buffer numbers=1,2,3,4,5 --buffer total=0
// Each group adds up 64 numbers, so N numbers take N / 64 groups, rounded up.
layout(local_size_x = 64) in;

layout(binding = 0) readonly buffer Numbers {
    int numbers[];
};

layout(binding = 1) buffer Total {
    int total;
};

shared int partial[gl_WorkGroupSize.x];

void main() {
    uint index = gl_GlobalInvocationID.x;
    uint mine = gl_LocalInvocationID.x;
    partial[mine] = index < numbers.length() ? numbers[index] : 0;

    // Fold the upper half onto the lower until one number is left. No step may begin before the last has ended.
    for (uint width = gl_WorkGroupSize.x / 2; width > 0; width /= 2) {
        barrier();
        if (mine < width) partial[mine] += partial[mine + width];
    }

    // Groups run in any order, even at once, so they meet through an atomic.
    if (mine == 0) atomicAdd(total, partial[0]);
}
