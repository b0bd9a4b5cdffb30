import type { FieldSpec } from "../fields/spec.js";
import { hasFlatNames, type Layer } from "../sources/layer.js";
import { placeNames } from "./flat-names.js";
import { Node } from "./node.js";

/** A layer, ready to merge. */
export interface Tree {
  readonly layer: Layer;
  /** Absent when the source is missing or failed. */
  readonly root: Node | undefined;
  /** The flat names that set no field. */
  readonly strays: readonly string[];
  /** Files that were read besides the source's own. */
  readonly files: readonly string[];
}

/** `roots` are all the declared sections, as seen from the root of the sources. */
export function treeOf(layer: Layer, roots: readonly FieldSpec[]): Tree {
  const { data } = layer;
  if (!data || !hasFlatNames(layer.source))
    return { layer, root: data && new Node(data, layer), strays: [], files: [] };
  const { root, strays, files } = placeNames(layer, data, roots);
  return { layer, root: new Node(root, layer), strays, files };
}
