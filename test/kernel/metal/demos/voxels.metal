// A voxel landscape, walked cell by cell, with a median filter for its height map.
#define SIZE 8
#define SORT(a, b) { int low = min(v[a], v[b]); v[b] = max(v[a], v[b]); v[a] = low; }

typedef enum { Air, Water, Sand, Grass, Rock, BlockCount } Block;

typedef struct {
    int3 cell;
    bool3 mask;
    float t;
    Block block;
} Hit;

constant int heights[SIZE * SIZE] = {
    0, 0, 1, 1, 2, 1, 0, 0,   0, 1, 2, 3, 3, 2, 1, 0,
    1, 2, 4, 5, 4, 3, 1, 0,   1, 3, 5, 7, 6, 3, 2, 1,
    1, 2, 4, 6, 5, 4, 2, 1,   0, 2, 3, 4, 3, 2, 1, 0,
    0, 1, 1, 2, 2, 1, 0, 0,   0, 0, 0, 1, 1, 0, 0, 0,
};

constant float3 colours[BlockCount] = {
    [Air] = 0, [Water] = float3(.1, .3, .8), [Sand] = float3(.9, .8, .5), [Grass] = float3(.2, .7, .2), [Rock] = .6,
};

int median(int v[3]) {
    SORT(0, 1) SORT(1, 2) SORT(0, 1)
    return v[1];
}

int heightAt(int2 c) {
    if (any(uint2(c) >= 2 * SIZE)) return 0;
    int around[3];
    for (int i = -1; i <= 1; i++) {
        int2 q = clamp((c + int2(i, 0)) >> 1, 0, SIZE - 1);
        around[i + 1] = heights[q.y * SIZE + q.x];
    }
    return median(around);
}

Block blockAt(int3 c) {
    if (c.y > heightAt(c.xz)) return Air;
    return c.y <= 0 ? Water : static_cast<Block>(min(Sand + c.y / 2, int(Rock)));
}

Hit cast(float3 from, float3 direction) {
    Hit hit = {int3(floor(from))};
    const float3 delta = abs(1 / direction);
    const int3 step = int3(sign(direction));
    float3 side = (sign(direction) * (float3(hit.cell) - from + .5) + .5) * delta;
    for (ushort i = 0; i < 80 && !(hit.block = blockAt(hit.cell)); i++) {
        hit.mask = side.xyz <= min(side.yzx, side.zxy);
        hit.t = dot(side, float3(hit.mask));
        side += select(0, delta, hit.mask);
        hit.cell += int3(hit.mask) * step;
    }
    return hit;
}

fragment half4 main() {
    float2 screen = (frag.position.xy - uni.resolution / 2) / -uni.resolution.y;
    float s = sin(uni.time / 4), c = cos(uni.time / 4);
    float3 from = float3(8 - 17 * s, 11.5, 8 - 17 * c);
    float3 direction = normalize(float3(screen.x, screen.y - .45, 1));
    direction.xz = float2x2(float2(c, -s), float2(s, c)) * direction.xz;
    Hit hit = cast(from, direction);
    float3 sky = float3(.6, .8, 1) - screen.y / 2;
    float3 colour = colours[hit.block] * (hit.mask.y ? 1 : hit.mask.x ? .5 : .75);
    return half4(half3(hit.block ? mix(colour, sky, smoothstep(15, 55, hit.t)) : sky), 1);
}
