// Three stages: each object samples A and grows one lit, turning cube.
static constexpr constant uint32_t CubeVertices = 24;
static constexpr constant uint32_t CubeTriangles = 12;

constant float3 normals[6] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
constant float2 corners[] = {float2(-1, -1), float2(1, -1), float2(1, 1), float2(-1, 1)};
constant ushort quad[] = {0, 1, 2, 0, 2, 3};

float4x4 rotation(float3 axis, float angle) {
    float3 a = normalize(axis);
    float c = cos(angle), s = sin(angle), k = 1 - c;
    return float4x4(
        float4(k * a.x * a + float3(c, s * a.z, -s * a.y), 0),
        float4(k * a.y * a + float3(-s * a.z, c, s * a.x), 0),
        float4(k * a.z * a + float3(s * a.y, -s * a.x, c), 0),
        float4(0, 0, 0, 1));
}

void addFace(object_data MeshPayload &out, float3 n) {
    const float3 u = n.yzx, v = cross(n, u);
    for (int i = 0; i < 4; i++) {
        object_data Vertex &corner = out.vertices[out.vertexCount++];
        corner.position = float4(n + corners[i].x * u + corners[i].y * v, 1);
        corner.normal = float4(n, 0);
        corner.uv = corners[i] * 0.5 + 0.5;
    }
    out.primitiveCount += 2;
}

void objectStage() {
    float2 grid = float2(uni.gridSize.xy);
    payload.uv = (float2(positionInGrid.xy) + 0.5) / grid;
    payload.size = 0.55 / grid;
    payload.vertexCount = payload.primitiveCount = 0;
    for (uint face = 0; face < CubeVertices / 4; face++) addFace(payload, normals[face]);
    payload.transform = rotation(float3(1, 2, 0.5), uni.time + payload.uv.x);
    props.set_threadgroups_per_grid(uint3(1, 1, 1));
}

void emitTriangle(TriangleMeshType mesh, uint triangle) {
    for (uint k = 0; k < 3; k++) mesh.set_index(3 * triangle + k, triangle / 2 * 4 + quad[triangle % 2 * 3 + k]);
}

void meshStage() {
    if (lid == 0) output.set_primitive_count(payload.primitiveCount);
    if (lid < payload.vertexCount) {
        Vertex source = payload.vertices[lid];
        float4 p = payload.transform * source.position;
        VertexOut v;
        v.position = float4(p.xy * payload.size + payload.uv * 2 - 1, 0.5 - 0.1 * p.z, 1);
        v.normal = (payload.transform * source.normal).xyz;
        v.uv = float4(source.uv, payload.uv);
        output.set_vertex(lid, v);
    }
    if (lid < CubeTriangles) {
        PrimOut p;
        p.color = texA.sample(sam, float2(payload.uv.x, 1 - payload.uv.y));
        output.set_primitive(lid, p);
        emitTriangle(output, lid);
    }
}

fragment float4 fragmentMesh() {
    float light = 0.3 + 0.7 * max(0.0, dot(normalize(in.v.normal), normalize(float3(1, 2, 3))));
    return float4(in.p.color.rgb * light, 1);
}
