#version 450

#include "hills.glsl"

const vec3 GROUND[6] = vec3[](
    vec3(0.1, 0.35, 0.7), vec3(0.85, 0.8, 0.5), vec3(0.25, 0.65, 0.3),
    vec3(0.15, 0.45, 0.25), vec3(0.5, 0.42, 0.38), vec3(1.0));

layout(location = 0) in vec2 place;
layout(location = 0) out vec4 result;

void main() {
    float height = heightAt(place);
    float band = min(4.999, 5.0 * height);
    float light = clamp(0.85 + 12.0 * (heightAt(place + vec2(0.01, 0.0)) - height), 0.4, 1.0);
    result = vec4(mix(GROUND[int(band)], GROUND[int(band) + 1], fract(band)) * light, 1.0);
}
