// Runs in the browser: the Simularium viewer, with a function that opens a file and says what it drew.
import Viewport, { loadSimulariumFile, SimulariumController } from '@aics/simularium-viewer';
import { createElement, createRef } from 'react';
import { createRoot } from 'react-dom/client';

const element = document.querySelector('main');
const nextFrame = () => new Promise(requestAnimationFrame);

window.viewers = {
  /** Through the camera that the file asks for. */
  async simularium(file) {
    const [simulariumController, viewport, errors] = [new SimulariumController({}), createRef(), []];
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
    while (!viewport.current) await nextFrame();
    await simulariumController.changeFile({ simulariumFile: await loadSimulariumFile(file) }, file.name);
    const { visGeometry } = viewport.current;
    while (visGeometry.visAgents.length === 0 && errors.length === 0) await nextFrame();
    viewport.current.stopAnimate();
    // The first drawing sets the clipping planes for the second.
    for (const time of [0, 1]) visGeometry.render(time);
    return { picture: element.querySelector('canvas').toDataURL(), errors };
  },
};
