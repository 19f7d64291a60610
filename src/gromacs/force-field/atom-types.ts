/** `[ defaults ]`, `[ atomtypes ]` and the tables that override their Lennard-Jones parameters. */

export interface AtomType {
  /** The name under which its bonded parameters are listed. In OPLS, many types share one. */
  bondType: string;
  mass: number;
  charge: number;
  lennardJones: LennardJones;
}

/** In nm and kJ/mol. */
export interface LennardJones {
  sigma: number;
  epsilon: number;
}

export class AtomTypes {
  generatesPairs = false;
  /** 1 lists C6 and C12. 2 and 3 list σ and ε, and take the arithmetic and the geometric mean of σ. */
  private combinationRule = 1;
  private fudgeLJ = 1;
  private readonly types = new Map<string, AtomType>();
  private readonly overrides = new Map<string, LennardJones>();

  get size(): number {
    return this.types.size;
  }

  get(name: string): AtomType | undefined {
    return this.types.get(name);
  }

  read(section: string, fields: string[]): void {
    if (section === 'defaults') {
      this.combinationRule = Number(fields[1]);
      this.generatesPairs = /^y/i.test(fields[2] ?? '');
      this.fudgeLJ = Number(fields[3] ?? 1);
    } else if (section === 'atomtypes') {
      // The bond type and the atomic number are optional, so the particle type shows where the columns are.
      const particle = [5, 3].find((column) => /^[a-z]$/i.test(fields[column] ?? '')) ?? 4;
      const hasBondType = particle === 5 || (particle === 4 && /^[a-z]/i.test(fields[1] ?? ''));
      this.types.set(fields[0], {
        bondType: fields[hasBondType ? 1 : 0],
        mass: Number(fields[particle - 2]),
        charge: Number(fields[particle - 1]),
        lennardJones: this.fromColumns(fields.slice(particle + 1)),
      });
    } else if (section === 'pairtypes' || section === 'nonbond_params')
      this.overrides.set(keyOf(section, fields[0], fields[1]), this.fromColumns(fields.slice(3)));
  }

  /** Between atoms that are far apart. `own` may stand in for a type's own parameters. */
  between(
    a: string,
    b: string,
    own = (name: string): LennardJones | undefined => this.get(name)?.lennardJones,
  ): LennardJones | undefined {
    const listed = this.overrides.get(keyOf('nonbond_params', a, b));
    if (listed?.epsilon) return listed;
    const [one, other] = [own(a), own(b)];
    if (!one || !other) return undefined;
    return {
      sigma: this.combinationRule === 2 ? (one.sigma + other.sigma) / 2 : Math.sqrt(one.sigma * other.sigma),
      epsilon: Math.sqrt(one.epsilon * other.epsilon),
    };
  }

  /** Between the atoms of a line of `[ pairs ]`. */
  ofPair(a: string, b: string, full = this.between(a, b)): LennardJones | undefined {
    const listed = this.overrides.get(keyOf('pairtypes', a, b));
    if (listed || !this.generatesPairs) return listed;
    return full && { sigma: full.sigma, epsilon: full.epsilon * this.fudgeLJ };
  }

  /** As this force field writes them. */
  toColumns({ sigma, epsilon }: LennardJones): number[] {
    return this.combinationRule === 1
      ? [4 * epsilon * sigma ** 6, 4 * epsilon * sigma ** 12]
      : [sigma, epsilon];
  }

  private fromColumns(columns: string[]): LennardJones {
    const [v, w] = columns.map(Number);
    if (this.combinationRule !== 1) return { sigma: v, epsilon: w };
    return v > 0 && w > 0
      ? { sigma: (w / v) ** (1 / 6), epsilon: v ** 2 / (4 * w) }
      : { sigma: 0, epsilon: 0 };
  }
}

function keyOf(section: string, a: string, b: string): string {
  return `${section} ${a < b ? `${a} ${b}` : `${b} ${a}`}`;
}
