#version 450

// vkcli draw --vert example:fullscreen.vert --frag example:aurora.frag
layout(location = 0) in vec2 uv;

layout(location = 0) out vec4 pixel;

// vkcli fills these in for each frame, because of their names.
layout(push_constant) uniform Frame {
    vec2 resolution;
    vec2 mouse;
    float time;
};

// Fixed when the pipeline is made. Try: --spec CURTAINS=8
layout(constant_id = 0) const int CURTAINS = 4;

float random(vec2 cell) {
    return fract(sin(dot(cell, vec2(41.7, 289.3))) * 9137.13);
}

// A wandering line: a few waves whose lengths have nothing in common.
float wander(float x, float drift) {
    return 0.55 * sin(1.9 * x + drift) + 0.3 * sin(4.3 * x - 1.4 * drift) + 0.15 * sin(9.7 * x + 0.6 * drift);
}

vec3 sky(vec2 point) {
    vec3 light = mix(vec3(0.004, 0.012, 0.03), vec3(0.001, 0.001, 0.008), point.y);
    vec2 cell = floor(point * 90.0);
    float star = step(0.985, random(cell)) * (1.0 - smoothstep(0.0, 0.25, length(fract(point * 90.0) - 0.5)));
    light += star * (0.5 + 0.4 * sin(2.0 * time + 60.0 * random(cell.yx)));

    for (int curtain = 0; curtain < CURTAINS; curtain++) {
        float depth = float(curtain) / float(CURTAINS);
        float x = point.x + 3.0 * depth + (1.0 - depth) * mouse.x / resolution.x;
        float above = point.y - 0.2 - 0.3 * depth - 0.1 * wander(x, 0.3 * time + 7.0 * depth);
        float rays = 0.75 + 0.25 * wander(9.0 * x, time);
        float glow = smoothstep(-0.02, 0.02, above) * exp(-max(above, 0.0) * 9.0 / rays) * rays;
        float patches = smoothstep(-0.7, 0.9, wander(0.8 * x + 5.0, 0.2 * time));
        vec3 hue = mix(vec3(0.03, 0.9, 0.3), vec3(0.6, 0.05, 0.9), smoothstep(0.0, 0.3, above));
        light += hue * glow * patches * 2.4 / float(CURTAINS);
    }
    return light;
}

void main() {
    // Measured from the shore, upwards, in window heights.
    vec2 point = vec2((uv.x - 0.5) * resolution.x / resolution.y, 0.75 - uv.y);
    bool isLake = point.y < 0.0;
    if (isLake) point = vec2(point.x + 0.04 * point.y * sin(170.0 * point.y + 2.0 * time), -1.6 * point.y);
    float ridge = 0.07 + 0.05 * wander(3.0 * point.x, 1.0);
    vec3 light = sky(point) * smoothstep(0.0, 1.5 / resolution.y, point.y - ridge);
    pixel = vec4(isLake ? 0.4 * light : light, 1.0);
}
