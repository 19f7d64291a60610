// Runs in the browser: Mol* and its Mesoscale Explorer, each with a function that opens a file and says what it drew.
import { MesoscaleExplorer } from 'molstar/lib/apps/mesoscale-explorer/app.js';
import { LoadModel } from 'molstar/lib/apps/mesoscale-explorer/ui/states.js';
import { PluginContext } from 'molstar/lib/mol-plugin/context.js';
import { DefaultPluginSpec } from 'molstar/lib/mol-plugin/spec.js';
import { Asset } from 'molstar/lib/mol-util/assets.js';

const element = document.querySelector('main');

window.viewers = {
  async explorer(file, height) {
    const { plugin } = await MesoscaleExplorer.create(element, { layoutShowControls: false, extensions: [] });
    // As its Load button does.
    await plugin.runTask(plugin.state.data.applyAction(LoadModel, { files: [Asset.File(file)] }));
    return frame(plugin, height);
  },

  async molstar(file, height) {
    const plugin = new PluginContext(DefaultPluginSpec());
    await plugin.init();
    await plugin.mountAsync(element);
    const { data, structure } = plugin.builders;
    const trajectory = await structure.parseTrajectory(
      await data.rawData({ data: await file.text() }),
      'mmcif',
    );
    const assembly = await structure.createStructure(await structure.createModel(trajectory), {
      name: 'assembly',
      params: { id: '1' },
    });
    // As docs/formats.md advises: the default theme, by element, paints every IHM sphere white.
    await structure.representation.addRepresentation(assembly, { type: 'spacefill', color: 'entity-id' });
    return frame(plugin, height);
  },
};

/** Looks down z at the origin, without perspective, so that the view is `height` ångströms high. */
async function frame({ canvas3d, animationLoop, log, state }, height) {
  animationLoop.stop({ noDraw: true });
  canvas3d.setProps({
    camera: { mode: 'orthographic', manualReset: true, helper: { axes: { name: 'off', params: {} } } },
    renderer: { backgroundColor: 0 },
    cameraFog: { name: 'off', params: {} },
    multiSample: { mode: 'off' },
    hiZ: { enabled: false },
  });
  canvas3d.commit(true);
  const { camera } = canvas3d;
  const distance = height / 2 / Math.tan(camera.state.fov / 2);
  const [radius, radiusMax] = [height, height];
  camera.setState({ target: [0, 0, 0], position: [0, 0, distance], up: [0, 1, 0], radius, radiusMax }, 0);
  canvas3d.resume();
  canvas3d.requestDraw();
  canvas3d.tick(performance.now(), { isSynchronous: true });
  return {
    picture: element.querySelector('canvas').toDataURL(),
    errors: log.entries
      .filter(({ type }) => type === 'error')
      .map(({ message }) => message)
      .toArray(),
    labels: [...state.data.cells.values()].map(({ obj }) => obj?.label),
  };
}
