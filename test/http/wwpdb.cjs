// Loaded into a command or a service with NODE_OPTIONS: the test's own server on loopback stands in for the wwPDB.
const { fetch } = globalThis;
globalThis.fetch = (url, options) => {
  const address = String(url);
  if (!address.startsWith('https://files.rcsb.org/')) throw new Error(`${address} is not the wwPDB`);
  return fetch(address.replace('https://files.rcsb.org', process.env.WWPDB), options);
};
