#version 450

#include "hills.glsl"

layout(quads, equal_spacing) in;

layout(location = 0) in vec2 controlPoints[];
layout(location = 0) out vec2 place;

void main() {
    vec2 top = mix(controlPoints[0], controlPoints[1], gl_TessCoord.x);
    vec2 bottom = mix(controlPoints[2], controlPoints[3], gl_TessCoord.x);
    place = mix(top, bottom, gl_TessCoord.y);
    // Seen from above one corner, with no perspective.
    float along = place.x + place.y;
    vec2 pixel = vec2(128.0 + 124.0 * (place.x - place.y), 56.0 + 64.0 * along - 78.0 * heightAt(place));
    gl_Position = vec4(pixel / vec2(128.0, 96.0) - 1.0, 0.9 - 0.4 * along, 1.0);
}
