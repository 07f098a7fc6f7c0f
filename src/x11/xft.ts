import { Library, TYPES } from "./library.ts";

const { L, I, U, P, B } = TYPES;

// The fontconfig and Xrender functions are found through libXft, which links to both.
const SYMBOLS = {
  XftDrawCreate: { parameters: [P, L, P, L], result: P },
  XftDrawDestroy: { parameters: [P], result: "void" },
  XftDrawRect: { parameters: [P, B, I, I, U, U], result: "void" },
  XftDrawSetClip: { parameters: [P, P], result: I },
  XftDrawSetClipRectangles: { parameters: [P, I, I, B, I], result: I },
  XftDrawGlyphFontSpec: { parameters: [P, B, B, I], result: "void" },
  XftDrawPicture: { parameters: [P], result: L },
  XftDrawSrcPicture: { parameters: [P, B], result: L },
  XftColorAllocValue: { parameters: [P, P, L, B, B], result: I },
  XftDefaultSubstitute: { parameters: [P, I, P], result: "void" },
  XftDefaultSet: { parameters: [P, P], result: I },
  XftXlfdParse: { parameters: [B, I, I], result: P },
  XftFontOpenPattern: { parameters: [P, P], result: P },
  XftFontClose: { parameters: [P, P], result: "void" },
  XftCharIndex: { parameters: [P, P, U], result: U },
  XftGlyphExtents: { parameters: [P, P, B, I, B], result: "void" },

  FcNameParse: { parameters: [B], result: P },
  FcPatternDuplicate: { parameters: [P], result: P },
  FcPatternDestroy: { parameters: [P], result: "void" },
  FcPatternDel: { parameters: [P, B], result: I },
  FcPatternAddInteger: { parameters: [P, B, I], result: I },
  FcPatternAddDouble: { parameters: [P, B, "f64"], result: I },
  FcPatternAddBool: { parameters: [P, B, I], result: I },
  FcPatternAddString: { parameters: [P, B, B], result: I },
  FcPatternAddMatrix: { parameters: [P, B, B], result: I },
  FcPatternGetMatrix: { parameters: [P, B, I, B], result: I },
  FcPatternAddCharSet: { parameters: [P, B, P], result: I },
  FcPatternGetString: { parameters: [P, B, I, B], result: I },
  FcPatternGetBool: { parameters: [P, B, I, B], result: I },
  FcPatternGetDouble: { parameters: [P, B, I, B], result: I },
  FcPatternGetCharSet: { parameters: [P, B, I, B], result: I },
  FcCharSetCreate: { parameters: [], result: P },
  FcCharSetAddChar: { parameters: [P, U], result: I },
  FcCharSetHasChar: { parameters: [P, U], result: I },
  FcCharSetDestroy: { parameters: [P], result: "void" },
  FcConfigSubstitute: { parameters: [P, P, I], result: I },
  FcFontMatch: { parameters: [P, P, B], result: P },

  XRenderFindStandardFormat: { parameters: [P, I], result: P },
  XRenderCompositeTriFan: { parameters: [P, I, L, L, P, I, I, B, I], result: "void" },
} as const;

export const libXft = new Library("libXft.so.2", SYMBOLS, "Debian: libxft2; Fedora, Arch: libXft");
export const xft = libXft.functions;
