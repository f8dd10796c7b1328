import type { Shaped, Value } from '../graph/graph-builder.ts';
import type { Tape } from './tape.ts';

const [MOMENTUM, SCALE_MEMORY, STATISTIC_MEMORY] = [0.9, 0.98, 0.9];
const ORTHOGONAL_ROUNDS = 4;
const SMALLEST_SCALE = 1e-8;

/** A tensor that a step takes as an input, and the output that replaces it. */
export interface Update extends Shaped {
  next: Value;
}

const scalarInput = (value: string): Shaped => ({ value, shape: [1] });
export const STEP_INPUTS = ['learningRate', 'rate', 'scaleCorrection', 'kept', 'statisticShare'].map(scalarInput);

/** The values of `STEP_INPUTS` for a step, counted from 1. They correct for averages that have only just begun. */
export function stepInputs(step: number, learningRate: number, weightDecay: number): number[] {
  const filled = (memory: number): number => 1 - memory ** step;
  return [
    learningRate,
    (learningRate * (1 - MOMENTUM)) / filled(MOMENTUM),
    (1 - SCALE_MEMORY) / filled(SCALE_MEMORY),
    1 - learningRate * weightDecay,
    (1 - STATISTIC_MEMORY) / filled(STATISTIC_MEMORY),
  ];
}

/**
 * Brings a matrix's singular values near to 1 by Newton-Schulz iteration, with the coefficients of Jordan et al.'s Muon.
 * The products are taken on its shorter side.
 */
function orthogonalise({ graph }: Tape, { value, shape: [rows = 0, columns = 0] }: Shaped): Value {
  const norm = graph.op('ReduceL2', [value]);
  let matrix = graph.op('Div', [value, graph.op('Add', [norm, graph.scalar(SMALLEST_SCALE)])]);
  for (let round = 0; round < ORTHOGONAL_ROUNDS; round++) {
    const gram = graph.op('Gemm', [matrix, matrix], rows > columns ? { transA: 1 } : { transB: 1 });
    const factor = graph.op('Gemm', [gram, gram, gram], { alpha: { float: 2.0315 }, beta: { float: -4.775 } });
    matrix = graph.op('Gemm', rows > columns ? [matrix, factor, matrix] : [factor, matrix, matrix], {
      beta: { float: 3.4445 },
    });
  }
  return matrix;
}

/**
 * Appends the update of every parameter to the graph: Muon for the matrices of dense layers, whose inputs are so alike
 * that plain gradients point nearly one way, and AdamW for the rest. A convolution's filter shares one scale among its
 * weights, since with the U-Net's ten million a step is otherwise spent largely on moving Adam's own state.
 */
export function appendOptimiser(tape: Tape, loss: Shaped): Update[] {
  const { graph } = tape;
  const times = (first: Value, second: Value): Value => graph.op('Mul', [first, second]);
  const accumulate = (total: Value, memory: number, term: Value): Value =>
    graph.op('Add', [times(total, graph.scalar(memory)), term]);

  const learned = tape.gradients(loss).flatMap(({ value: gradient, shape }, index): Update[] => {
    const { value: name, deviation } = tape.parameters[index]!;
    const isKernel = name.endsWith('.kernel');
    const momentum = accumulate(`${name}.momentum`, MOMENTUM, gradient);
    // Gains and biases, which start without noise, do not decay.
    const kept = deviation > 0 ? times(name, 'kept') : name;
    const moved = (change: Value): Update[] => [
      { value: name, shape, next: graph.op('Sub', [kept, change]) },
      { value: `${name}.momentum`, shape, next: momentum },
    ];
    if (deviation > 0 && shape.length === 2) {
      const direction = orthogonalise(tape, { value: accumulate(momentum, MOMENTUM, gradient), shape });
      // As large a step as Adam typically takes, so that one learning rate serves both.
      return moved(times(direction, times('learningRate', graph.scalar(0.2 * Math.sqrt(Math.max(...shape))))));
    }
    const squares = times(gradient, gradient);
    const power = accumulate(
      `${name}.power`,
      SCALE_MEMORY,
      isKernel ? graph.op('ReduceMean', [squares], { axes: [1, 2, 3] }) : squares,
    );
    const spread = graph.op('Add', [graph.op('Sqrt', [times(power, 'scaleCorrection')]), graph.scalar(SMALLEST_SCALE)]);
    const change = times(momentum, graph.op('Div', ['rate', spread]));
    return [...moved(change), { value: `${name}.power`, shape: isKernel ? [shape[0]!, 1, 1, 1] : shape, next: power }];
  });
  const averaged = tape.statistics.map(({ value, shape, observed }) => ({
    value,
    shape,
    next: graph.op('Add', [value, times(graph.op('Sub', [observed!, value]), 'statisticShare')]),
  }));
  return [...learned, ...averaged];
}
