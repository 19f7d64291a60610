// Written by `npm run openapi` from src/recipe/schema/.
export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /** cellPACK recipe, format 2.1, as mesopack reads it */
        Recipe: {
            /** @description "2.0" or "2.1" */
            format_version?: string | null;
            name: string;
            /** @description The recipe's own version */
            version?: string | null;
            /** @description The lowest corner, then the highest */
            bounding_box?: number[][] | null;
            /**
             * @description Of all lengths, meshes included. Default angstrom
             * @enum {string|null}
             */
            unit?: "angstrom" | "nm" | "um" | null;
            /** @description The first seed, or one per replicate */
            randomness_seed?: number | number[] | null;
            /** @description Defaults for the packing config */
            options?: components["schemas"]["Config"] | null;
            objects: {
                [key: string]: components["schemas"]["RecipeObject"];
            };
            /** @description Density profiles, by name */
            gradients?: {
                [key: string]: {
                    /** @description Needed when gradients are a list */
                    name?: string | null;
                    /**
                     * @description What distance is measured from
                     * @enum {string|null}
                     */
                    mode?: "X" | "Y" | "Z" | "x" | "y" | "z" | "vector" | "radial" | "surface" | "uniform" | null;
                    /**
                     * @description How weight falls with distance
                     * @enum {string|null}
                     */
                    weight_mode?: "linear" | "square" | "cube" | "power" | "exponential" | "gauss" | "half-gauss" | null;
                    /**
                     * @description How points are chosen by weight
                     * @enum {string|null}
                     */
                    pick_mode?: "linear" | "rnd" | "binary" | "sub" | "max" | "min" | "reg" | null;
                    /** @description Flip the distance */
                    reversed?: boolean | null;
                    /**
                     * @description Flip the weight (true, "weight") or the distance
                     * @enum {boolean|string|null}
                     */
                    invert?: true | false | "weight" | "distance" | null;
                    /** @description Settings of the mode */
                    mode_settings?: {
                        /** @description vector: the normal of the plane from which distance is measured */
                        direction?: number[] | null;
                        /** @description vector, radial: default the box's centre */
                        center?: number[] | null;
                        /** @description radial: the distance beyond which the weight stops changing */
                        radius?: number | null;
                        /** @description surface: the composition key of a compartment */
                        object?: string | null;
                        /** @description surface: measure distance as a share of the way to the parent's membrane */
                        scale_to_next_surface?: boolean | null;
                        /** @description No effect */
                        description?: unknown;
                        /** @description No effect */
                        gblob?: unknown;
                        /** @description No effect */
                        scale_distance_between?: unknown;
                    } | null;
                    /** @description Settings of the weight mode */
                    weight_mode_settings?: {
                        /** @description power: the exponent */
                        power?: number | null;
                        /** @description exponential: as a share of the greatest distance */
                        decay_length?: number | null;
                    } | null;
                    /** @description vector: the normal of the plane from which distance is measured */
                    direction?: number[] | null;
                    /** @description vector, radial: default the box's centre */
                    center?: number[] | null;
                    /** @description radial: the distance beyond which the weight stops changing */
                    radius?: number | null;
                    /** @description surface: the composition key of a compartment */
                    object?: string | null;
                    /** @description surface: measure distance as a share of the way to the parent's membrane */
                    scale_to_next_surface?: boolean | null;
                    /** @description No effect */
                    description?: unknown;
                    /** @description No effect */
                    gblob?: unknown;
                    /** @description No effect */
                    scale_distance_between?: unknown;
                };
            } | {
                /** @description Needed when gradients are a list */
                name?: string | null;
                /**
                 * @description What distance is measured from
                 * @enum {string|null}
                 */
                mode?: "X" | "Y" | "Z" | "x" | "y" | "z" | "vector" | "radial" | "surface" | "uniform" | null;
                /**
                 * @description How weight falls with distance
                 * @enum {string|null}
                 */
                weight_mode?: "linear" | "square" | "cube" | "power" | "exponential" | "gauss" | "half-gauss" | null;
                /**
                 * @description How points are chosen by weight
                 * @enum {string|null}
                 */
                pick_mode?: "linear" | "rnd" | "binary" | "sub" | "max" | "min" | "reg" | null;
                /** @description Flip the distance */
                reversed?: boolean | null;
                /**
                 * @description Flip the weight (true, "weight") or the distance
                 * @enum {boolean|string|null}
                 */
                invert?: true | false | "weight" | "distance" | null;
                /** @description Settings of the mode */
                mode_settings?: {
                    /** @description vector: the normal of the plane from which distance is measured */
                    direction?: number[] | null;
                    /** @description vector, radial: default the box's centre */
                    center?: number[] | null;
                    /** @description radial: the distance beyond which the weight stops changing */
                    radius?: number | null;
                    /** @description surface: the composition key of a compartment */
                    object?: string | null;
                    /** @description surface: measure distance as a share of the way to the parent's membrane */
                    scale_to_next_surface?: boolean | null;
                    /** @description No effect */
                    description?: unknown;
                    /** @description No effect */
                    gblob?: unknown;
                    /** @description No effect */
                    scale_distance_between?: unknown;
                } | null;
                /** @description Settings of the weight mode */
                weight_mode_settings?: {
                    /** @description power: the exponent */
                    power?: number | null;
                    /** @description exponential: as a share of the greatest distance */
                    decay_length?: number | null;
                } | null;
                /** @description vector: the normal of the plane from which distance is measured */
                direction?: number[] | null;
                /** @description vector, radial: default the box's centre */
                center?: number[] | null;
                /** @description radial: the distance beyond which the weight stops changing */
                radius?: number | null;
                /** @description surface: the composition key of a compartment */
                object?: string | null;
                /** @description surface: measure distance as a share of the way to the parent's membrane */
                scale_to_next_surface?: boolean | null;
                /** @description No effect */
                description?: unknown;
                /** @description No effect */
                gblob?: unknown;
                /** @description No effect */
                scale_distance_between?: unknown;
            }[] | null;
            composition: {
                [key: string]: components["schemas"]["CompositionEntry"];
            };
            /** @description No effect */
            $schema?: unknown;
            /** @description No effect */
            description?: unknown;
            /** @description No effect */
            grid_file_path?: unknown;
        };
        /** @description A packing config */
        Config: {
            /** @description The first seed, or one per replicate */
            randomness_seed?: number | number[] | null;
            /** @description Replicates */
            number_of_packings?: number | null;
            /** @description Of the nominal lattice. 0 means the smallest radius */
            spacing?: number | null;
            /** @description Wrap on every axis that is not flat */
            use_periodicity?: boolean | null;
            /** @description Try the nominal lattice's points in order */
            ordered_packing?: boolean | null;
            /**
             * @description What must lie in the box
             * @enum {string|null}
             */
            box_containment?: "center" | "whole" | null;
            /**
             * @description What must lie on its own side of a membrane
             * @enum {string|null}
             */
            membrane_containment?: "whole" | "center" | null;
            /** @description Move placed bodies to make room for the rest */
            densify?: boolean | null;
            /** @description Of every atom of every structure. Default: its element's */
            atom_radius?: number | null;
            /** @description Shapes and membranes, by the compartments' names */
            compartments?: {
                [key: string]: {
                    /** @description Makes it a sphere */
                    radius?: number | null;
                    /** @description Gives it the shape of this file */
                    mesh?: string | null;
                    /** @description Fixes its one copy there, before all others */
                    position?: number[] | null;
                    /** @description Of a compartment's membrane. Default 0, or 40 Å with lipids */
                    thickness?: number | null;
                    /** @description Makes the membrane a bilayer; true, of a stand-in lipid */
                    lipids?: boolean | {
                        /** @description The outer leaflet's objects, and their shares. Default: a stand-in */
                        outer?: {
                            [key: string]: number;
                        } | null;
                        /** @description Default: the outer leaflet's */
                        inner?: {
                            [key: string]: number;
                        } | null;
                        /** @description Half-way up each leaflet. Default 64 Å² */
                        area_per_lipid?: number | null;
                    } | null;
                };
            } | null;
            /** @description In place of the recipe's */
            bounding_box?: number[][] | null;
            /** @description Size the box and the compartments that have no size, to hold their contents */
            fit_to_contents?: boolean | null;
            /** @description Apply the transforms of a COLLADA scene's nodes */
            mesh_transforms?: boolean | null;
            /** @description What the topol.top of the gromacs format includes first, such as a force field */
            topology_includes?: string[] | null;
            /** @description False ignores priorities and interleaves all ingredients evenly */
            pickWeightedIngr?: boolean | null;
            /** @description False turns gradients off */
            use_gradient?: boolean | null;
            /** @description Leave compartments out */
            EnviroOnly?: boolean | null;
            /** @description Random ingredients that have partners act as closePartner */
            ingrLookForNeighbours?: boolean | null;
            /** @description Every value selects the one exact method */
            place_method?: string | null;
            /** @description Every value selects the one exact method */
            inner_grid_method?: string | null;
            /** @description For the ome-tiff format */
            image_export_options?: {
                /** @description Default: the spacing */
                voxel_size?: number[] | null;
                /** @description Draw compartments as shells */
                hollow?: boolean | null;
                /**
                 * @description The axis that the planes are stacked along
                 * @enum {string|null}
                 */
                projection_axis?: "x" | "y" | "z" | null;
                /** @description Blurs the image */
                convolution_options?: {
                    /**
                     * @description The kernel
                     * @enum {string|null}
                     */
                    psf?: "gaussian" | "box" | null;
                    /** @description The kernel's size */
                    psf_parameters?: {
                        /** @description In voxels */
                        sigma?: number | null;
                        /** @description In voxels */
                        size?: number[] | null;
                    } | null;
                } | null;
            } | null;
            /** @description No effect */
            name?: unknown;
            /** @description No effect */
            version?: unknown;
            /** @description No effect */
            out?: unknown;
            /** @description No effect */
            format?: unknown;
            /** @description No effect */
            overwrite_place_method?: unknown;
            /** @description No effect */
            parallel?: unknown;
            /** @description No effect */
            load_from_grid_file?: unknown;
            /** @description No effect */
            clean_grid_cache?: unknown;
            /** @description No effect */
            save_analyze_result?: unknown;
            /** @description No effect */
            save_plot_figures?: unknown;
            /** @description No effect */
            save_converted_recipe?: unknown;
            /** @description No effect */
            save_gradient_data_as_image?: unknown;
            /** @description No effect */
            show_grid_plot?: unknown;
            /** @description No effect */
            show_sphere_trees?: unknown;
            /** @description No effect */
            show_progress_bar?: unknown;
            /** @description No effect */
            upload_results?: unknown;
            /** @description No effect */
            open_results_in_browser?: unknown;
            /** @description No effect */
            live_packing?: unknown;
            /** @description No effect */
            saveResult?: unknown;
            /** @description No effect */
            result_file?: unknown;
            /** @description No effect */
            cancelDialog?: unknown;
            /** @description No effect */
            largestProteinSize?: unknown;
            /** @description No effect */
            windowsSize?: unknown;
            /** @description No effect */
            computeGridParams?: unknown;
            /** @description No effect */
            freePtsUpdateThreshold?: unknown;
            /** @description No effect */
            gradients?: unknown;
            /** @description No effect */
            _timer?: unknown;
            /** @description No effect */
            _hackFreepts?: unknown;
        };
        RecipeObject: {
            /** @description The object to start from */
            inherit?: string | null;
            /**
             * @description The shape. Default single_sphere
             * @enum {string|null}
             */
            type?: "single_sphere" | "multi_sphere" | "single_cube" | "single_cylinder" | "multi_cylinder" | "grow" | "mesh" | "structure" | "plane" | null;
            /** @description Another name by which partners may refer to it */
            name?: string | null;
            /** @description Red, green and blue, from 0 to 1, or all to 255; or "#rrggbb" */
            color?: number[] | string | null;
            /** @description Of a sphere, a cylinder or a fibre */
            radius?: number | null;
            /** @description The radius of a sphere that gives no other */
            encapsulating_radius?: number | null;
            /** @description A cube's corners, a cylinder's cap centres, or the ends of a fibre's segment */
            bounds?: number[][] | null;
            /** @description Cap centres of each cylinder */
            multi_bounds?: number[][][] | null;
            /** @description Radius of each cylinder */
            radii?: number[] | null;
            /** @description Files that give or show the shape */
            representations?: {
                /** @description The sphere tree of a multi_sphere: a .sph file, or inline */
                packing?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description Inline sphere centres, per level */
                    positions?: (number[][] | {
                        coords: number[];
                    })[] | null;
                    /** @description Inline sphere radii, per level */
                    radii?: (number[] | {
                        radii: number[];
                    })[] | null;
                } | null;
                /** @description An OBJ, COLLADA, STL or PLY file, or inline */
                mesh?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    coordinate_system?: unknown;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description In place of a file: x, y and z of each vertex, in one list */
                    vertices?: number[] | null;
                    /** @description With vertices: three per triangle, counted from 0 */
                    faces?: number[] | null;
                } | null;
                /** @description A PDB, mmCIF, BinaryCIF or .gro file, gzipped or not */
                atomic?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description A wwPDB id, in place of a file */
                    id?: string | null;
                    /** @description The biological assembly to build, or "none". Default: the file as it stands */
                    assembly?: string | null;
                    /** @description The author's ids of the chains to keep */
                    chains?: string | string[] | null;
                    /** @description Default: the first */
                    model?: number | null;
                    /** @description Where the object's origin lies */
                    transform?: {
                        /**
                         * @description Put the origin at the mean of the atoms. Default true. "mean" does so even in an OPM file
                         * @enum {boolean|string|null}
                         */
                        center?: true | false | "mean" | null;
                        /** @description Then shifts the atoms */
                        translate?: number[] | null;
                    } | null;
                } | null;
                /** @description The GROMACS .itp or .top that defines the structure's molecules */
                topology?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                } | null;
            } | null;
            /** @description Which geometry of the mesh file to use */
            meshName?: string | null;
            /** @description Of every atom of a structure. Default: its element's */
            atom_radius?: number | null;
            /**
             * @description Of a plane. Default z
             * @enum {string|null}
             */
            normal?: "x" | "y" | "z" | null;
            /** @description Of a compartment's membrane. Default 0, or 40 Å with lipids */
            thickness?: number | null;
            /** @description Makes the membrane a bilayer; true, of a stand-in lipid */
            lipids?: boolean | {
                /** @description The outer leaflet's objects, and their shares. Default: a stand-in */
                outer?: {
                    [key: string]: number;
                } | null;
                /** @description Default: the outer leaflet's */
                inner?: {
                    [key: string]: number;
                } | null;
                /** @description Half-way up each leaflet. Default 64 Å² */
                area_per_lipid?: number | null;
            } | null;
            /** @description Fixes its one copy there, before all others */
            position?: number[] | null;
            /** @description With position: a quaternion [x, y, z, w] */
            rotation?: number[] | null;
            /** @description Copies per compartment. Adds to molarity */
            count?: number | null;
            /** @description mol/L */
            molarity?: number | null;
            /** @description The share of its region's volume to fill */
            volume_fraction?: number | null;
            /** @description g/L of a structure */
            mass_concentration?: number | null;
            /** @description Draws the count once per packing */
            count_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Draws a sphere's radius once per copy */
            size_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Negative goes first; positive ones are interleaved in proportion */
            priority?: number | null;
            /**
             * @description How positions are chosen
             * @enum {string|null}
             */
            packing_mode?: "random" | "close" | "closePartner" | "randomPartner" | "gradient" | "hexatile" | "squaretile" | "triangletile" | null;
            /** @description Every value selects the one exact method */
            place_method?: string | null;
            /** @description Times rejection_threshold: the least failed tries before giving up */
            jitter_attempts?: number | null;
            /** @description See jitter_attempts */
            rejection_threshold?: number | null;
            /** @description Per axis: 1 is free, 0 is pinned to a lattice plane */
            max_jitter?: number[] | null;
            /** @description Least distance from the centre to a wall */
            cutoff_boundary?: number | null;
            /** @description Least distance from the centre to a membrane it is not anchored on */
            cutoff_surface?: number | null;
            /** @description Use in another region is a warning */
            available_regions?: string[] | {
                [key: string]: unknown;
            } | null;
            /** @description The direction that follows a normal or a gradient */
            principal_vector?: number[] | null;
            /** @description How far a surface body may tilt */
            perturb_axis_amplitude?: number | null;
            /** @description Shifts a surface body, in its own frame */
            offset?: number[] | null;
            /** @description Turn only about rotation_axis */
            use_rotation_axis?: boolean | null;
            /** @description The axis to turn about */
            rotation_axis?: number[] | null;
            /** @description The largest turn, in radians */
            rotation_range?: number | null;
            /** @description Point principal_vector along the gradient */
            use_orient_bias?: boolean | null;
            /** @description The range of the turn that follows, in radians */
            orient_bias_range?: number[] | null;
            /** @description One gradient, or several to mix */
            gradient?: string | string[] | null;
            /** @description Shares of the mix */
            gradient_weights?: number[] | {
                [key: string]: number;
            } | null;
            /** @description What to bind to */
            partners?: {
                name: string;
                /** @description Default 1 */
                binding_probability?: number | null;
                /** @description The side of the partner to bind on, in the partner's frame */
                position?: number[] | null;
                /** @description Odds among the partners */
                weight?: number | null;
            }[] | {
                /** @description Objects to bind to */
                names?: string[] | null;
                /** @description The side of each partner to bind on */
                positions?: number[][] | null;
                /** @description Default 0.5 */
                probability_binding?: number | null;
                /** @description Objects to keep away from */
                excluded_names?: string[] | null;
                /** @description Default 1 */
                probability_repelled?: number | null;
                /** @description Odds among the partners */
                weight?: number | number[] | null;
            } | null;
            /** @description Objects to keep away from */
            excluded_partners?: string[] | null;
            /** @description The share of copies that keep away. Default 1 */
            probability_repelled?: number | null;
            /** @description Its odds of being chosen as a partner. Default 0.2 */
            weight?: number | null;
            /** @description A partner to every ingredient in a partner mode */
            is_attractor?: boolean | null;
            /** @description The share of its copies that bind to attractors. Default: its first partner's, else 1 */
            attractor_probability?: number | null;
            /** @description Ignore the partners */
            force_random?: boolean | null;
            /** @description Never evaluated */
            distance_function?: unknown;
            /** @description Never evaluated */
            distance_expression?: unknown;
            /** @description A fibre's length */
            length?: number | null;
            /** @description A fibre's segment length. 0 means its radius */
            uLength?: number | null;
            /** @description A fibre's largest bend per joint, in degrees */
            marge?: number | null;
            /** @description Never bend further, even when stuck */
            constraintMarge?: boolean | null;
            /**
             * @description Free steps, or steps along the axes
             * @enum {string|null}
             */
            walkingMode?: "sphere" | "lattice" | null;
            /** @description A fibre's first direction */
            orientation?: number[] | null;
            /** @description The fibre is a ring */
            closed?: boolean | null;
            /** @description No effect: a fibre stays in its region */
            compMask?: unknown[] | null;
            /** @description No effect */
            description?: unknown;
            /** @description No effect */
            organism?: unknown;
            /** @description No effect */
            score?: unknown;
            /** @description No effect */
            properties?: unknown;
            /** @description No effect */
            coordinate_system?: unknown;
            /** @description No effect */
            unit_length?: unknown;
            /** @description No effect */
            overwrite_distance_function?: unknown;
            /** @description No effect */
            biased?: unknown;
            /** @description No effect */
            useHalton?: unknown;
            /** @description No effect */
            useLength?: unknown;
            /** @description No effect */
            use_rbsphere?: unknown;
            /** @description No effect */
            use_mesh_rb?: unknown;
            /** @description No effect */
            overwrite_nbMol_value?: unknown;
            /** @description No effect */
            meshType?: unknown;
        };
        CompositionEntry: {
            /** @description A unique name that may stand for the key */
            id?: string | null;
            /** @description What to pack */
            object?: string | null;
            /**
             * @description The shape. Default single_sphere
             * @enum {string|null}
             */
            type?: "single_sphere" | "multi_sphere" | "single_cube" | "single_cylinder" | "multi_cylinder" | "grow" | "mesh" | "structure" | "plane" | null;
            /** @description Another name by which partners may refer to it */
            name?: string | null;
            /** @description Red, green and blue, from 0 to 1, or all to 255; or "#rrggbb" */
            color?: number[] | string | null;
            /** @description Of a sphere, a cylinder or a fibre */
            radius?: number | null;
            /** @description The radius of a sphere that gives no other */
            encapsulating_radius?: number | null;
            /** @description A cube's corners, a cylinder's cap centres, or the ends of a fibre's segment */
            bounds?: number[][] | null;
            /** @description Cap centres of each cylinder */
            multi_bounds?: number[][][] | null;
            /** @description Radius of each cylinder */
            radii?: number[] | null;
            /** @description Files that give or show the shape */
            representations?: {
                /** @description The sphere tree of a multi_sphere: a .sph file, or inline */
                packing?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description Inline sphere centres, per level */
                    positions?: (number[][] | {
                        coords: number[];
                    })[] | null;
                    /** @description Inline sphere radii, per level */
                    radii?: (number[] | {
                        radii: number[];
                    })[] | null;
                } | null;
                /** @description An OBJ, COLLADA, STL or PLY file, or inline */
                mesh?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    coordinate_system?: unknown;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description In place of a file: x, y and z of each vertex, in one list */
                    vertices?: number[] | null;
                    /** @description With vertices: three per triangle, counted from 0 */
                    faces?: number[] | null;
                } | null;
                /** @description A PDB, mmCIF, BinaryCIF or .gro file, gzipped or not */
                atomic?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description A wwPDB id, in place of a file */
                    id?: string | null;
                    /** @description The biological assembly to build, or "none". Default: the file as it stands */
                    assembly?: string | null;
                    /** @description The author's ids of the chains to keep */
                    chains?: string | string[] | null;
                    /** @description Default: the first */
                    model?: number | null;
                    /** @description Where the object's origin lies */
                    transform?: {
                        /**
                         * @description Put the origin at the mean of the atoms. Default true. "mean" does so even in an OPM file
                         * @enum {boolean|string|null}
                         */
                        center?: true | false | "mean" | null;
                        /** @description Then shifts the atoms */
                        translate?: number[] | null;
                    } | null;
                } | null;
                /** @description The GROMACS .itp or .top that defines the structure's molecules */
                topology?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                } | null;
            } | null;
            /** @description Which geometry of the mesh file to use */
            meshName?: string | null;
            /** @description Of every atom of a structure. Default: its element's */
            atom_radius?: number | null;
            /**
             * @description Of a plane. Default z
             * @enum {string|null}
             */
            normal?: "x" | "y" | "z" | null;
            /** @description Of a compartment's membrane. Default 0, or 40 Å with lipids */
            thickness?: number | null;
            /** @description Makes the membrane a bilayer; true, of a stand-in lipid */
            lipids?: boolean | {
                /** @description The outer leaflet's objects, and their shares. Default: a stand-in */
                outer?: {
                    [key: string]: number;
                } | null;
                /** @description Default: the outer leaflet's */
                inner?: {
                    [key: string]: number;
                } | null;
                /** @description Half-way up each leaflet. Default 64 Å² */
                area_per_lipid?: number | null;
            } | null;
            /** @description Fixes its one copy there, before all others */
            position?: number[] | null;
            /** @description With position: a quaternion [x, y, z, w] */
            rotation?: number[] | null;
            /** @description Copies per compartment. Adds to molarity */
            count?: number | null;
            /** @description mol/L */
            molarity?: number | null;
            /** @description The share of its region's volume to fill */
            volume_fraction?: number | null;
            /** @description g/L of a structure */
            mass_concentration?: number | null;
            /** @description Draws the count once per packing */
            count_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Draws a sphere's radius once per copy */
            size_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Negative goes first; positive ones are interleaved in proportion */
            priority?: number | null;
            /**
             * @description How positions are chosen
             * @enum {string|null}
             */
            packing_mode?: "random" | "close" | "closePartner" | "randomPartner" | "gradient" | "hexatile" | "squaretile" | "triangletile" | null;
            /** @description Every value selects the one exact method */
            place_method?: string | null;
            /** @description Times rejection_threshold: the least failed tries before giving up */
            jitter_attempts?: number | null;
            /** @description See jitter_attempts */
            rejection_threshold?: number | null;
            /** @description Per axis: 1 is free, 0 is pinned to a lattice plane */
            max_jitter?: number[] | null;
            /** @description Least distance from the centre to a wall */
            cutoff_boundary?: number | null;
            /** @description Least distance from the centre to a membrane it is not anchored on */
            cutoff_surface?: number | null;
            /** @description Use in another region is a warning */
            available_regions?: string[] | {
                [key: string]: unknown;
            } | null;
            /** @description The direction that follows a normal or a gradient */
            principal_vector?: number[] | null;
            /** @description How far a surface body may tilt */
            perturb_axis_amplitude?: number | null;
            /** @description Shifts a surface body, in its own frame */
            offset?: number[] | null;
            /** @description Turn only about rotation_axis */
            use_rotation_axis?: boolean | null;
            /** @description The axis to turn about */
            rotation_axis?: number[] | null;
            /** @description The largest turn, in radians */
            rotation_range?: number | null;
            /** @description Point principal_vector along the gradient */
            use_orient_bias?: boolean | null;
            /** @description The range of the turn that follows, in radians */
            orient_bias_range?: number[] | null;
            /** @description One gradient, or several to mix */
            gradient?: string | string[] | null;
            /** @description Shares of the mix */
            gradient_weights?: number[] | {
                [key: string]: number;
            } | null;
            /** @description What to bind to */
            partners?: {
                name: string;
                /** @description Default 1 */
                binding_probability?: number | null;
                /** @description The side of the partner to bind on, in the partner's frame */
                position?: number[] | null;
                /** @description Odds among the partners */
                weight?: number | null;
            }[] | {
                /** @description Objects to bind to */
                names?: string[] | null;
                /** @description The side of each partner to bind on */
                positions?: number[][] | null;
                /** @description Default 0.5 */
                probability_binding?: number | null;
                /** @description Objects to keep away from */
                excluded_names?: string[] | null;
                /** @description Default 1 */
                probability_repelled?: number | null;
                /** @description Odds among the partners */
                weight?: number | number[] | null;
            } | null;
            /** @description Objects to keep away from */
            excluded_partners?: string[] | null;
            /** @description The share of copies that keep away. Default 1 */
            probability_repelled?: number | null;
            /** @description Its odds of being chosen as a partner. Default 0.2 */
            weight?: number | null;
            /** @description A partner to every ingredient in a partner mode */
            is_attractor?: boolean | null;
            /** @description The share of its copies that bind to attractors. Default: its first partner's, else 1 */
            attractor_probability?: number | null;
            /** @description Ignore the partners */
            force_random?: boolean | null;
            /** @description Never evaluated */
            distance_function?: unknown;
            /** @description Never evaluated */
            distance_expression?: unknown;
            /** @description A fibre's length */
            length?: number | null;
            /** @description A fibre's segment length. 0 means its radius */
            uLength?: number | null;
            /** @description A fibre's largest bend per joint, in degrees */
            marge?: number | null;
            /** @description Never bend further, even when stuck */
            constraintMarge?: boolean | null;
            /**
             * @description Free steps, or steps along the axes
             * @enum {string|null}
             */
            walkingMode?: "sphere" | "lattice" | null;
            /** @description A fibre's first direction */
            orientation?: number[] | null;
            /** @description The fibre is a ring */
            closed?: boolean | null;
            /** @description No effect: a fibre stays in its region */
            compMask?: unknown[] | null;
            /** @description No effect */
            description?: unknown;
            /** @description No effect */
            organism?: unknown;
            /** @description No effect */
            score?: unknown;
            /** @description No effect */
            properties?: unknown;
            /** @description No effect */
            coordinate_system?: unknown;
            /** @description No effect */
            unit_length?: unknown;
            /** @description No effect */
            overwrite_distance_function?: unknown;
            /** @description No effect */
            biased?: unknown;
            /** @description No effect */
            useHalton?: unknown;
            /** @description No effect */
            useLength?: unknown;
            /** @description No effect */
            use_rbsphere?: unknown;
            /** @description No effect */
            use_mesh_rb?: unknown;
            /** @description No effect */
            overwrite_nbMol_value?: unknown;
            /** @description No effect */
            meshType?: unknown;
            /** @description Makes this entry a compartment */
            regions?: {
                interior?: components["schemas"]["RegionContents"];
                surface?: components["schemas"]["RegionContents"];
                inner_leaflet?: components["schemas"]["RegionContents"];
                outer_leaflet?: components["schemas"]["RegionContents"];
                "inner-leaflet"?: components["schemas"]["RegionContents"];
                "outer-leaflet"?: components["schemas"]["RegionContents"];
            } | null;
        };
        RegionContents: (string | {
            /** @description A unique name that may stand for the key */
            id?: string | null;
            /** @description What to pack */
            object?: string | null;
            /**
             * @description The shape. Default single_sphere
             * @enum {string|null}
             */
            type?: "single_sphere" | "multi_sphere" | "single_cube" | "single_cylinder" | "multi_cylinder" | "grow" | "mesh" | "structure" | "plane" | null;
            /** @description Another name by which partners may refer to it */
            name?: string | null;
            /** @description Red, green and blue, from 0 to 1, or all to 255; or "#rrggbb" */
            color?: number[] | string | null;
            /** @description Of a sphere, a cylinder or a fibre */
            radius?: number | null;
            /** @description The radius of a sphere that gives no other */
            encapsulating_radius?: number | null;
            /** @description A cube's corners, a cylinder's cap centres, or the ends of a fibre's segment */
            bounds?: number[][] | null;
            /** @description Cap centres of each cylinder */
            multi_bounds?: number[][][] | null;
            /** @description Radius of each cylinder */
            radii?: number[] | null;
            /** @description Files that give or show the shape */
            representations?: {
                /** @description The sphere tree of a multi_sphere: a .sph file, or inline */
                packing?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description Inline sphere centres, per level */
                    positions?: (number[][] | {
                        coords: number[];
                    })[] | null;
                    /** @description Inline sphere radii, per level */
                    radii?: (number[] | {
                        radii: number[];
                    })[] | null;
                } | null;
                /** @description An OBJ, COLLADA, STL or PLY file, or inline */
                mesh?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description No effect */
                    coordinate_system?: unknown;
                    /** @description No effect */
                    transform?: unknown;
                    /** @description In place of a file: x, y and z of each vertex, in one list */
                    vertices?: number[] | null;
                    /** @description With vertices: three per triangle, counted from 0 */
                    faces?: number[] | null;
                } | null;
                /** @description A PDB, mmCIF, BinaryCIF or .gro file, gzipped or not */
                atomic?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                    /** @description A wwPDB id, in place of a file */
                    id?: string | null;
                    /** @description The biological assembly to build, or "none". Default: the file as it stands */
                    assembly?: string | null;
                    /** @description The author's ids of the chains to keep */
                    chains?: string | string[] | null;
                    /** @description Default: the first */
                    model?: number | null;
                    /** @description Where the object's origin lies */
                    transform?: {
                        /**
                         * @description Put the origin at the mean of the atoms. Default true. "mean" does so even in an OPM file
                         * @enum {boolean|string|null}
                         */
                        center?: true | false | "mean" | null;
                        /** @description Then shifts the atoms */
                        translate?: number[] | null;
                    } | null;
                } | null;
                /** @description The GROMACS .itp or .top that defines the structure's molecules */
                topology?: {
                    /** @description A folder or an address */
                    path?: string | null;
                    /** @description The file's name */
                    name?: string | null;
                    /** @description Used when the name has no known extension */
                    format?: string | null;
                } | null;
            } | null;
            /** @description Which geometry of the mesh file to use */
            meshName?: string | null;
            /** @description Of every atom of a structure. Default: its element's */
            atom_radius?: number | null;
            /**
             * @description Of a plane. Default z
             * @enum {string|null}
             */
            normal?: "x" | "y" | "z" | null;
            /** @description Of a compartment's membrane. Default 0, or 40 Å with lipids */
            thickness?: number | null;
            /** @description Makes the membrane a bilayer; true, of a stand-in lipid */
            lipids?: boolean | {
                /** @description The outer leaflet's objects, and their shares. Default: a stand-in */
                outer?: {
                    [key: string]: number;
                } | null;
                /** @description Default: the outer leaflet's */
                inner?: {
                    [key: string]: number;
                } | null;
                /** @description Half-way up each leaflet. Default 64 Å² */
                area_per_lipid?: number | null;
            } | null;
            /** @description Fixes its one copy there, before all others */
            position?: number[] | null;
            /** @description With position: a quaternion [x, y, z, w] */
            rotation?: number[] | null;
            /** @description Copies per compartment. Adds to molarity */
            count?: number | null;
            /** @description mol/L */
            molarity?: number | null;
            /** @description The share of its region's volume to fill */
            volume_fraction?: number | null;
            /** @description g/L of a structure */
            mass_concentration?: number | null;
            /** @description Draws the count once per packing */
            count_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Draws a sphere's radius once per copy */
            size_options?: {
                /**
                 * @description Required, here or in an ancestor
                 * @enum {string|null}
                 */
                distribution?: "uniform" | "normal" | "list" | null;
                /** @description uniform: the least value */
                min?: number | null;
                /** @description uniform: the greatest value, which a count never takes */
                max?: number | null;
                /** @description normal: the mean */
                mean?: number | null;
                /** @description normal: the standard deviation */
                std?: number | null;
                /** @description list: values with equal odds */
                list_values?: number[] | null;
            } | null;
            /** @description Negative goes first; positive ones are interleaved in proportion */
            priority?: number | null;
            /**
             * @description How positions are chosen
             * @enum {string|null}
             */
            packing_mode?: "random" | "close" | "closePartner" | "randomPartner" | "gradient" | "hexatile" | "squaretile" | "triangletile" | null;
            /** @description Every value selects the one exact method */
            place_method?: string | null;
            /** @description Times rejection_threshold: the least failed tries before giving up */
            jitter_attempts?: number | null;
            /** @description See jitter_attempts */
            rejection_threshold?: number | null;
            /** @description Per axis: 1 is free, 0 is pinned to a lattice plane */
            max_jitter?: number[] | null;
            /** @description Least distance from the centre to a wall */
            cutoff_boundary?: number | null;
            /** @description Least distance from the centre to a membrane it is not anchored on */
            cutoff_surface?: number | null;
            /** @description Use in another region is a warning */
            available_regions?: string[] | {
                [key: string]: unknown;
            } | null;
            /** @description The direction that follows a normal or a gradient */
            principal_vector?: number[] | null;
            /** @description How far a surface body may tilt */
            perturb_axis_amplitude?: number | null;
            /** @description Shifts a surface body, in its own frame */
            offset?: number[] | null;
            /** @description Turn only about rotation_axis */
            use_rotation_axis?: boolean | null;
            /** @description The axis to turn about */
            rotation_axis?: number[] | null;
            /** @description The largest turn, in radians */
            rotation_range?: number | null;
            /** @description Point principal_vector along the gradient */
            use_orient_bias?: boolean | null;
            /** @description The range of the turn that follows, in radians */
            orient_bias_range?: number[] | null;
            /** @description One gradient, or several to mix */
            gradient?: string | string[] | null;
            /** @description Shares of the mix */
            gradient_weights?: number[] | {
                [key: string]: number;
            } | null;
            /** @description What to bind to */
            partners?: {
                name: string;
                /** @description Default 1 */
                binding_probability?: number | null;
                /** @description The side of the partner to bind on, in the partner's frame */
                position?: number[] | null;
                /** @description Odds among the partners */
                weight?: number | null;
            }[] | {
                /** @description Objects to bind to */
                names?: string[] | null;
                /** @description The side of each partner to bind on */
                positions?: number[][] | null;
                /** @description Default 0.5 */
                probability_binding?: number | null;
                /** @description Objects to keep away from */
                excluded_names?: string[] | null;
                /** @description Default 1 */
                probability_repelled?: number | null;
                /** @description Odds among the partners */
                weight?: number | number[] | null;
            } | null;
            /** @description Objects to keep away from */
            excluded_partners?: string[] | null;
            /** @description The share of copies that keep away. Default 1 */
            probability_repelled?: number | null;
            /** @description Its odds of being chosen as a partner. Default 0.2 */
            weight?: number | null;
            /** @description A partner to every ingredient in a partner mode */
            is_attractor?: boolean | null;
            /** @description The share of its copies that bind to attractors. Default: its first partner's, else 1 */
            attractor_probability?: number | null;
            /** @description Ignore the partners */
            force_random?: boolean | null;
            /** @description Never evaluated */
            distance_function?: unknown;
            /** @description Never evaluated */
            distance_expression?: unknown;
            /** @description A fibre's length */
            length?: number | null;
            /** @description A fibre's segment length. 0 means its radius */
            uLength?: number | null;
            /** @description A fibre's largest bend per joint, in degrees */
            marge?: number | null;
            /** @description Never bend further, even when stuck */
            constraintMarge?: boolean | null;
            /**
             * @description Free steps, or steps along the axes
             * @enum {string|null}
             */
            walkingMode?: "sphere" | "lattice" | null;
            /** @description A fibre's first direction */
            orientation?: number[] | null;
            /** @description The fibre is a ring */
            closed?: boolean | null;
            /** @description No effect: a fibre stays in its region */
            compMask?: unknown[] | null;
            /** @description No effect */
            description?: unknown;
            /** @description No effect */
            organism?: unknown;
            /** @description No effect */
            score?: unknown;
            /** @description No effect */
            properties?: unknown;
            /** @description No effect */
            coordinate_system?: unknown;
            /** @description No effect */
            unit_length?: unknown;
            /** @description No effect */
            overwrite_distance_function?: unknown;
            /** @description No effect */
            biased?: unknown;
            /** @description No effect */
            useHalton?: unknown;
            /** @description No effect */
            useLength?: unknown;
            /** @description No effect */
            use_rbsphere?: unknown;
            /** @description No effect */
            use_mesh_rb?: unknown;
            /** @description No effect */
            overwrite_nbMol_value?: unknown;
            /** @description No effect */
            meshType?: unknown;
            /** @description Not allowed inline */
            regions?: unknown;
        })[];
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
