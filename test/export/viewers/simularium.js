// Runs in the browser: the Simularium viewer, with a function that opens a file and says what it drew.
import Viewport, { loadSimulariumFile, SimulariumController } from '@aics/simularium-viewer';
import { createElement, createRef } from 'react';
import { createRoot } from 'react-dom/client';

const element = document.body.appendChild(document.createElement('main'));
const [simulariumController, viewport, errors] = [new SimulariumController({}), createRef(), []];
const nextFrame = () => new Promise(requestAnimationFrame);
const ignore = () => {};

createRoot(element).render(
  createElement(Viewport, {
    ref: viewport,
    simulariumController,
    width: innerWidth,
    height: innerHeight,
    loggerLevel: 'off',
    showBounds: false,
    selectionStateInfo: { highlightedAgents: [], hiddenAgents: [], appliedColors: [] },
    onError: ({ message }) => errors.push(message),
    onTimeChange: ignore,
    onJsonDataArrived: ignore,
    onTrajectoryFileInfoChanged: ignore,
    onUIDisplayDataChanged: ignore,
  }),
);

/** Its own has 2,000 triangles, which software cannot draw for thousands of beads of a pixel or two. */
function coarsenSpheres(GeometryStore) {
  GeometryStore.sphereGeometry = new GeometryStore.sphereGeometry.constructor(1, 6, 4);
}

window.viewers = {
  /** Through the camera that the file asks for. */
  async simularium(file, { hasManyBeads }) {
    while (!viewport.current) await nextFrame();
    const { visGeometry } = viewport.current;
    // It would draw on every tick of its loop.
    visGeometry.render = ignore;
    if (hasManyBeads) coarsenSpheres(visGeometry.geometryStore.constructor);
    await simulariumController.changeFile({ simulariumFile: await loadSimulariumFile(file) }, file.name);
    while (visGeometry.visAgents.length === 0 && errors.length === 0) await nextFrame();
    Object.getPrototypeOf(visGeometry).render.call(visGeometry, 0);
    return { picture: element.querySelector('canvas').toDataURL(), errors };
  },
};
