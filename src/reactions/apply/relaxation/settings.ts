/** The run parameters of a relaxation. */

export interface Conditions {
  /** When the reaction starts, in ps. */
  time: number;
  /** The shortest edge of the box, in nm. */
  boxEdge: number;
  isSlowGrowth: boolean;
  isBeadModel: boolean;
}

export const RELAXATION_STEPS = { minimise: 5000, relax: 4000 };

export function minimiseMdp(conditions: Conditions): string {
  return `; Takes the worst strain out of the start. Match the cut-offs to your force field.
integrator      = steep
nsteps          = ${RELAXATION_STEPS.minimise}
emtol           = 1000
emstep          = 0.005
${forces(conditions)}`;
}

export function relaxMdp(conditions: Conditions): string {
  const growth = `; From the educt (lambda 0) to the product (lambda 1). Keep delta-lambda at 1 / nsteps.
free-energy     = yes
init-lambda     = 0
delta-lambda    = ${1 / RELAXATION_STEPS.relax}
nstdhdl         = 0
`;
  return `; 2 ps at constant volume, with a short step because no bond is constrained, and friction to take the reaction's heat.
; Match the temperature and the cut-offs to your production run.
integrator      = sd
tinit           = ${conditions.time}
dt              = 0.0005
nsteps          = ${RELAXATION_STEPS.relax}
nstenergy       = 100
nstlog          = 100
tc-grps         = System
tau-t           = 0.1
ref-t           = 300
gen-vel         = yes
gen-temp        = 300
${forces(conditions)}${conditions.isSlowGrowth ? growth : ''}`;
}

/** In kJ/mol/nm²: enough for a stretched distance restraint to pull harder than `emtol`. */
const RESTRAINTS = `disre           = simple
disre-fc        = 15000
nstdisreout     = 0
`;

function forces({ boxEdge, isBeadModel, isSlowGrowth }: Conditions): string {
  // GROMACS wants the cut-off and its buffer within half the box.
  const cutoff = Math.min(isBeadModel ? 1.1 : 1, 0.4 * boxEdge).toFixed(2);
  return `cutoff-scheme   = Verlet
coulombtype     = ${isBeadModel ? 'reaction-field\nepsilon-r       = 15' : 'PME'}
rcoulomb        = ${cutoff}
rvdw            = ${cutoff}
pbc             = xyz
constraints     = none
${isSlowGrowth ? RESTRAINTS : ''}`;
}
