/** Ends a refusal at a limit. The library and the local commands say it too, and keep to the default. */
export function setBy(variable: `MESOPACK_${string}`): string {
  return ` A service sets it with ${variable}.`;
}
