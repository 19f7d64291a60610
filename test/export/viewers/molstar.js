// Runs in the browser: Mol* and its Mesoscale Explorer, each with a function that opens a file and says what it drew.
import { MesoscaleExplorer } from 'molstar/lib/apps/mesoscale-explorer/app.js';
import { LoadModel } from 'molstar/lib/apps/mesoscale-explorer/ui/states.js';
import { MolViewSpec } from 'molstar/lib/extensions/mvs/behavior.js';
import { PluginConfig } from 'molstar/lib/mol-plugin/config.js';
import { PluginContext } from 'molstar/lib/mol-plugin/context.js';
import { DefaultPluginSpec, PluginSpec } from 'molstar/lib/mol-plugin/spec.js';
import { OpenFiles } from 'molstar/lib/mol-plugin-state/actions/file.js';
import { Asset } from 'molstar/lib/mol-util/assets.js';

const newElement = () => document.body.appendChild(document.createElement('main'));

/** Each is started once, since it compiles its shaders anew. It draws only when `draw` asks. */
function once(start) {
  let plugin = null;
  return async () => {
    plugin ??= await start();
    plugin.animationLoop.stop({ noDraw: true });
    return plugin;
  };
}

const explorer = once(async () => {
  const options = { layoutShowControls: false, extensions: [], allowMajorPerformanceCaveat: true };
  return (await MesoscaleExplorer.create(newElement(), options)).plugin;
});

/** The Viewer, without its panels. */
const molstar = once(async () => {
  const spec = DefaultPluginSpec();
  const plugin = new PluginContext({
    ...spec,
    // Or it would refuse WebGL in software.
    config: [[PluginConfig.General.AllowMajorPerformanceCaveat, true]],
    behaviors: [...spec.behaviors, PluginSpec.Behavior(MolViewSpec)],
  });
  await plugin.init();
  await plugin.mountAsync(newElement());
  return plugin;
});

/** As Open Files does. */
async function open(file, visuals) {
  const plugin = await molstar();
  await plugin.clear();
  const params = { files: [Asset.File(file)], format: { name: 'auto', params: {} }, visuals };
  await plugin.runTask(plugin.state.data.applyAction(OpenFiles, params));
  return plugin;
}

window.viewers = {
  async explorer(file, view) {
    const plugin = await explorer();
    // As its Load button does.
    await plugin.runTask(plugin.state.data.applyAction(LoadModel, { files: [Asset.File(file)] }));
    return draw(plugin, view);
  },

  molstar: async (file, view) => draw(await open(file, true), view),

  /** As docs/formats.md advises for a cif: the default theme, by element, paints every IHM sphere white. */
  async spacefill(file, view) {
    const plugin = await open(file, false);
    const { structure } = plugin.builders;
    const [trajectory] = plugin.managers.structure.hierarchy.current.trajectories;
    const assembly = await structure.createStructure(await structure.createModel(trajectory.cell), {
      name: 'assembly',
      params: { id: '1' },
    });
    await structure.representation.addRepresentation(assembly, { type: 'spacefill', color: 'entity-id' });
    return draw(plugin, view);
  },
};

/** Looks down z at `centre`, without perspective, so that the view is `height` ångströms high. */
function draw({ canvas3d, canvas3dContext, log, state }, { height, centre = [0, 0, 0] }) {
  const off = { name: 'off', params: {} };
  canvas3d.setProps({
    camera: { mode: 'orthographic', manualReset: true, helper: { axes: off } },
    renderer: { backgroundColor: 0 },
    cameraFog: off,
    multiSample: { mode: 'off' },
    hiZ: { enabled: false },
    // Shading of the finished picture, which is slow to compile and moves no edge.
    postprocessing: { enabled: false },
  });
  canvas3d.commit(true);
  const { camera } = canvas3d;
  const position = centre.with(2, centre[2] + height / 2 / Math.tan(camera.state.fov / 2));
  camera.setState({ target: centre, position, up: [0, 1, 0], radius: height, radiusMax: height }, 0);
  canvas3d.resume();
  canvas3d.requestDraw();
  canvas3d.tick(performance.now(), { isSynchronous: true });
  const picture = canvas3dContext.canvas.toDataURL();
  canvas3d.pause(true);
  return {
    picture,
    errors: log.entries
      .filter(({ type }) => type === 'error')
      .map(({ message }) => message)
      .toArray(),
    labels: [...state.data.cells.values()].map(({ obj }) => obj?.label),
  };
}
