/** Reads back, in the order they were added, the arrays of a PackedBlock. */
export class Unpacker {
  private at = 0;

  private constructor(private readonly bytes: Uint8Array) {}

  static async open(base64: string): Promise<Unpacker> {
    const text = atob(base64);
    const packed = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
    const source = new ReadableStream<BufferSource>({
      start(controller) {
        controller.enqueue(packed);
        controller.close();
      },
    });
    return new Unpacker(new Uint8Array(await new Response(source.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer()));
  }

  /** The width of the values is that of the array given, whose wrapping completes the sums. */
  fill<Values extends Uint8Array | Uint16Array | Int32Array>(values: Values): Values {
    const { bytes, at } = this;
    const count = values.length;
    const width = values.BYTES_PER_ELEMENT;
    for (let index = 0, sum = 0; index < count; index++) {
      let code = 0;
      for (let plane = 0; plane < width; plane++) code |= bytes[at + plane * count + index] << (8 * plane);
      sum = (sum + ((code >>> 1) ^ -(code & 1))) | 0;
      values[index] = sum;
    }
    this.at += count * width;
    return values;
  }

  integers(count: number): Int32Array {
    return this.fill(new Int32Array(count));
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.integers(count).buffer);
  }
}
