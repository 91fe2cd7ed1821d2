/** The names that WGSL and the prelude already use. */
import { words } from './word-list';

export const KEYWORDS = new Set(
  words(`alias break case const const_assert continue continuing default diagnostic discard else
    enable false fn for if let loop override requires return struct switch true var while`),
);

const RESERVED = new Set(
  words(`NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await become
    binding_array cast catch class co_await co_return co_yield coherent column_major common compile
    compile_fragment concept const_cast consteval constexpr constinit crate debugger decltype delete
    demote demote_to_helper do dynamic_cast enum explicit export extends extern external fallthrough
    filter final finally friend from fxgroup get goto groupshared highp impl implements import inline
    instanceof interface layout lowp macro macro_rules match mediump meta mod module move mut mutable
    namespace new nil noexcept noinline nointerpolation non_coherent noncoherent noperspective null
    nullptr of operator package packoffset partition pass patch pixelfragment precise precision
    premerge priv protected pub public readonly ref regardless register reinterpret_cast require
    resource restrict self set shared sizeof smooth snorm static static_assert static_cast std
    subroutine super target template this thread_local throw trait try type typedef typeid typename
    typeof union unless unorm unsafe unsized use using varying virtual volatile wgsl where with
    writeonly yield`),
);

/** Names that generated code or the prelude refers to, so a user's name must not hide them. */
const PREDECLARED = new Set(
  words(`bool f16 f32 f64 i16 u16 i32 u32 i64 u64 array atomic ptr sampler function private workgroup uniform
    storage read write read_write bitcast all any select abs acos acosh asin asinh atan atanh atan2
    ceil clamp cos cosh countLeadingZeros countOneBits countTrailingZeros cross degrees determinant
    distance dot exp exp2 extractBits faceForward firstLeadingBit firstTrailingBit floor fma fract
    frexp insertBits inverseSqrt ldexp length log log2 max min mix modf normalize pow quantizeToF16
    radians reflect refract reverseBits round saturate sign sin sinh smoothstep sqrt step tan tanh
    transpose trunc dpdx dpdy fwidth arrayLength workgroupBarrier storageBarrier workgroupUniformLoad
    textureLoad textureStore textureDimensions textureSample textureSampleLevel texture_2d
    main fragmentMesh objectStage meshStage Fragment Uniforms Params uni params texA texB sam
    sampleA sampleB sampleBilinearA sampleBilinearB linear_to_gamma gamma_to_linear srgb_to_p3
    p3_to_srgb working_to_linear_srgb linear_srgb_to_working payload set_threadgroups_per_grid
    srgb_to_working magma viridis diverging flipError ssimIndex sampleDifference integer_hash white_noise
    set_vertex set_primitive set_index set_primitive_count VertexOut PrimOut FragmentIn Vertex
    MeshPayload MaxVertexCount MaxPrimitiveCount MeshTopology Triangles Lines Points`),
);
const PREDECLARED_FAMILY =
  /^(?:vec[234][fhiu]?|mat[234]x[234][fh]?|(?:un)?pack\dx\w+|atomic[A-Z]\w*)$/;

export const isKeyword = (name: string) => KEYWORDS.has(name);

/** Whether the name is forbidden everywhere, even for a struct's member. */
export const isReserved = (name: string) => KEYWORDS.has(name) || RESERVED.has(name);

export function isTaken(name: string): boolean {
  return isReserved(name) || PREDECLARED.has(name) || PREDECLARED_FAMILY.test(name);
}
