export const PRODUCT = { topology: 'product.top', coordinates: 'product.gro' };

const NON_BONDED = `cutoff-scheme   = Verlet
coulombtype     = PME
rcoulomb        = 1.0
rvdw            = 1.0
pbc             = xyz
constraints     = none
`;

/** A minimisation and a short MD run from `time` (ps), with the commands that start them. */
export function relaxationFiles(time: number): Record<string, string> {
  return {
    'minimise.mdp': `; Takes the worst strain out of the product. Match the cut-offs to your force field.
integrator      = steep
nsteps          = 5000
emtol           = 1000
emstep          = 0.005
${NON_BONDED}`,

    'relax.mdp': `; 1 ps at constant volume, with a short step because no bond is constrained.
; Match the temperature and the cut-offs to your production run.
integrator      = md
tinit           = ${time}
dt              = 0.0005
nsteps          = 2000
nstenergy       = 100
nstlog          = 100
tcoupl          = v-rescale
tc-grps         = System
tau-t           = 0.1
ref-t           = 300
gen-vel         = yes
gen-temp        = 300
${NON_BONDED}`,

    'relax.sh': `#!/bin/sh
# Relaxes the product into relax.gro. First review the atoms that changes.json lists.
set -e
cd "$(dirname "$0")"
gmx grompp -f minimise.mdp -c ${PRODUCT.coordinates} -p ${PRODUCT.topology} -o minimise.tpr
gmx mdrun -deffnm minimise
gmx grompp -f relax.mdp -c minimise.gro -p ${PRODUCT.topology} -o relax.tpr
gmx mdrun -deffnm relax
`,
  };
}
