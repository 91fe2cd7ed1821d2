// A Lorenz attractor drawn as lines, with its own vertex, payload and mesh types.
static constexpr constant uint32_t MaxVertexCount = 65;
static constexpr constant uint32_t MaxPrimitiveCount = MaxVertexCount - 1;
#define STRANDS 3

struct LineVertex {
    float4 clip [[position]];
    float size [[point_size]];
    half3 tint;
    uint strand [[flat]];
};

struct PrimOut {
    float fade;
    bool dashed;
};

struct MeshPayload {
    float3 seeds[STRANDS];
    float4x4 transform;
    float time;
};

struct FragmentIn {
    LineVertex v;
    PrimOut p;
};

using TriangleMeshType = metal::mesh<LineVertex, PrimOut, MaxVertexCount, MaxPrimitiveCount, metal::topology::line>;

float3 lorenz(float3 p) {
    constexpr float sigma = 10, rho = 28, beta = 8.f / 3;
    return {sigma * (p.y - p.x), p.x * (rho - p.z) - p.y, p.x * p.y - beta * p.z};
}

void advance(thread float3 &p, int steps, float h = 0.012) {
    while (steps --> 0) p += h * lorenz(p + h / 2 * lorenz(p));
}

void objectStage() {
    if (positionInGrid.y > 0) return;
    for (int i = 0; i < STRANDS; ++i) {
        float3 seed = float3(positionInGrid.x * 3 - 10.5, i * 5 - 4, 20);
        advance(seed, 20);
        payload.seeds[i] = seed;
    }
    payload.time = uni.time;
    payload.transform = {{1 / 24., 0, 0, 0}, {0, 0, 0.01, 0}, {0, 1 / 26., 0, 0}, {0, -1, 0.5, 1}};
    props.set_threadgroups_per_grid(uint3(STRANDS, 1, 1));
}

void meshStage() {
    output.set_primitive_count(MaxPrimitiveCount);
    if (lid >= MaxVertexCount) return;
    float3 p = payload.seeds[tid];
    advance(p, lid + uint(payload.time * 4) % 16);
    output.set_vertex(lid, {
        .clip = payload.transform * float4(p, 1),
        .size = 1,
        .tint = half3(0.6 + 0.4 * cos(p.z / 6 + float3(0, 2, 4))),
        .strand = tid,
    });
    if (lid < MaxPrimitiveCount) {
        output.set_indices(2 * lid, uchar2(lid, lid + 1));
        output.set_primitive(lid, PrimOut{0.4f + 0.6f * lid / MaxPrimitiveCount, lid % 2 == 1});
    }
}

fragment float4 fragmentMesh() {
    if (in.p.dashed && in.v.strand == 1) discard_fragment();
    return float4(float3(in.v.tint) * in.p.fade, 1);
}
