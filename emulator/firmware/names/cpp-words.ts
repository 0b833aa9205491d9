/** The abbreviations of the Itanium C++ ABI, 5.1, spelled out as c++filt does. */
type Words = Partial<Record<string, string>>;

// prettier-ignore
export const BUILT_IN_TYPES: Words = {
  v: 'void', w: 'wchar_t', b: 'bool', c: 'char', a: 'signed char', h: 'unsigned char', s: 'short', t: 'unsigned short',
  i: 'int', j: 'unsigned int', l: 'long', m: 'unsigned long', x: 'long long', y: 'unsigned long long', f: 'float',
  d: 'double', e: 'long double', z: '...', Dh: 'half', Di: 'char32_t', Ds: 'char16_t', Du: 'char8_t', Da: 'auto',
  Dn: 'decltype(nullptr)',
};

// prettier-ignore
export const LITERAL_SUFFIXES: Words = {
  int: '', 'unsigned int': 'u', long: 'l', 'unsigned long': 'ul', 'long long': 'll', 'unsigned long long': 'ull',
};

// prettier-ignore
export const OPERATORS: Words = {
  nw: ' new', na: ' new[]', dl: ' delete', da: ' delete[]', aw: ' co_await', ps: '+', ng: '-', ad: '&', de: '*', co: '~',
  pl: '+', mi: '-', ml: '*', dv: '/', rm: '%', an: '&', or: '|', eo: '^', aS: '=', pL: '+=', mI: '-=', mL: '*=', dV: '/=',
  rM: '%=', aN: '&=', oR: '|=', eO: '^=', ls: '<<', rs: '>>', lS: '<<=', rS: '>>=', eq: '==', ne: '!=', lt: '<', gt: '>',
  le: '<=', ge: '>=', ss: '<=>', nt: '!', aa: '&&', oo: '||', pp: '++', mm: '--', cm: ',', pm: '->*', pt: '->', cl: '()',
  ix: '[]',
};

export const STANDARD_NAMES: Words = {
  a: 'std::allocator',
  b: 'std::basic_string',
  s: 'std::basic_string<char, std::char_traits<char>, std::allocator<char> >',
  i: 'std::basic_istream<char, std::char_traits<char> >',
  o: 'std::basic_ostream<char, std::char_traits<char> >',
  d: 'std::basic_iostream<char, std::char_traits<char> >',
};

export const TABLES: Words = { V: 'vtable', T: 'VTT', I: 'typeinfo', S: 'typeinfo name' };
export const QUALIFIERS: Words = { K: ' const', V: ' volatile', r: ' restrict', R: ' &', O: ' &&' };
export const POINTERS: Words = { P: '*', R: '&', O: '&&' };
