/** In daltons, as they lie in a chain, with their hydrogens. */
const RESIDUE_MASSES = new Map(
  Object.entries({
    ALA: 71.08,
    ARG: 156.19,
    ASN: 114.1,
    ASP: 115.09,
    CYS: 103.14,
    GLN: 128.13,
    GLU: 129.12,
    GLY: 57.05,
    HIS: 137.14,
    ILE: 113.16,
    LEU: 113.16,
    LYS: 128.17,
    MET: 131.19,
    PHE: 147.18,
    PRO: 97.12,
    SER: 87.08,
    THR: 101.11,
    TRP: 186.21,
    TYR: 163.18,
    VAL: 99.13,
    MSE: 178.09,
    UNK: 110,
    // Protonation states, as force fields name them.
    HID: 137.14,
    HIE: 137.14,
    HIP: 138.15,
    HSD: 137.14,
    HSE: 137.14,
    HSP: 138.15,
    CYX: 102.13,
    A: 329.21,
    C: 305.18,
    G: 345.21,
    U: 306.17,
    DA: 313.21,
    DC: 289.18,
    DG: 329.21,
    DT: 304.2,
  }),
);

const WATERS = new Set('HOH DOD WAT H2O SOL TIP TIP3 TIP4 TIP5 TP3 T3P T4P SPC SPCE W WF WN PW'.split(' '));

export function isPolymerResidue(name: string): boolean {
  return RESIDUE_MASSES.has(name);
}

/** Of an amino acid or a nucleotide. */
export function residueMass(name: string): number | undefined {
  return RESIDUE_MASSES.get(name);
}

/** Atomistic, or Martini's. */
export function isWater(residueName: string): boolean {
  return WATERS.has(residueName.toUpperCase());
}
