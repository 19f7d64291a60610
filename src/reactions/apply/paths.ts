export const PRODUCT = { topology: 'product.top', coordinates: 'product.gro' };
