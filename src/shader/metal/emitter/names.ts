import { words } from '../refusal';

const KEYWORDS = new Set(
  words(`alias break case const const_assert continue continuing default diagnostic discard else
    enable false fn for if let loop override requires return struct switch true var while
    NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await become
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

/** What generated code or the host's prelude refers to, and a user's name must not hide. */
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

/** The prefix of this compiler's own functions. */
export const PREFIX = 'msl_';

function legal(name: string): string {
  const plain = name.replace(/\W+/g, '_');
  return /^(?:_?$|__|msl_|mantis_)/.test(plain) ? `x${plain}` : plain;
}

/** Hands out names that are legal in WGSL and hide nothing, as near to the user's as can be. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();
  /** Names of locals, which a later name at module scope must avoid. */
  private readonly inner = new Set<string>();

  constructor(private readonly outer?: Names) {}

  fresh(wanted: string): string {
    const base = legal(wanted);
    const isReserved = KEYWORDS.has(base) || PREDECLARED.has(base) || PREDECLARED_FAMILY.test(base);
    for (let count = this.counts.get(base) ?? Number(isReserved); ; count++) {
      const name = count ? `${base}_${count}` : base;
      if (this.taken.has(name) || this.inner.has(name) || this.outer?.taken.has(name)) continue;
      this.counts.set(base, count + 1);
      this.taken.add(name);
      this.outer?.inner.add(name);
      return name;
    }
  }
}

/** Names for a struct's members. The host takes `.time` to mean that a shader is animated. */
export function memberNames(wanted: string[]): string[] {
  const taken = new Set<string>();
  return wanted.map((original) => {
    let name = legal(original);
    while (KEYWORDS.has(name) || name === 'time' || taken.has(name)) name += '_';
    taken.add(name);
    return name;
  });
}
