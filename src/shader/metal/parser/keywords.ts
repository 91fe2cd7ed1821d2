import { words } from '../../word-list';

export const SPECIFIERS = new Set(
  words(`const constexpr constant static inline extern volatile mutable explicit friend register
    typedef typename thread threadgroup device object_data`),
);

/** These are keywords only in front of a function's type. */
export const STAGES = new Set(['fragment', 'vertex', 'kernel']);

export const INTEGER_WORDS = new Set(words('signed unsigned char short int long'));

export const TEMPLATE_TYPES = new Set(words('texture2d array vec packed_vec matrix mesh'));

export const RESERVED = new Set([
  ...SPECIFIERS,
  ...words(`if else for while do switch case default break continue return struct class enum using
    namespace operator sizeof true false auto decltype static_cast static_assert public private
    protected signed unsigned void bool char short int long half float`),
]);

export const OPERATOR_WORDS = new Map(
  Object.entries({
    not: '!',
    and: '&&',
    or: '||',
    xor: '^',
    bitand: '&',
    bitor: '|',
    compl: '~',
    not_eq: '!=',
    and_eq: '&=',
    or_eq: '|=',
    xor_eq: '^=',
  }),
);

/** Words that always begin an unsupported feature, each with the feature's name and a remedy. */
export const REFUSED_WORDS = new Map<string, [string, string]>([
  ['template', ['templates are', 'write an overload for each type, or a macro']],
  ['goto', ["'goto' is", 'use break, continue or return']],
  ['union', ['unions are', 'use a struct, or as_type']],
  ['virtual', ['virtual functions are', 'use a switch']],
  ['double', ["'double' is", 'use float']],
  ['reinterpret_cast', ['pointer casts are', 'use as_type on the value']],
  ['const_cast', ['pointer casts are', 'copy the value']],
]);
