// Types for what the scripts use beyond the standard DOM. Only the type checker reads this file.

declare const htmx: typeof import("htmx.org").default;

declare function SwaggerUIBundle(options: {
  domNode: Element;
  url: string;
  validatorUrl: null;
}): void;

interface DocumentEventMap {
  /** The server has accepted this outbox entry. */
  delivered: CustomEvent<import("./static/js/patient/outbox.js").Entry>;
}

// The part of Web Bluetooth that js/patient/worn uses.
interface Navigator {
  bluetooth?: {
    requestDevice(options: {
      filters: { namePrefix: string }[];
      optionalServices: string[];
    }): Promise<BluetoothDevice>;
  };
}

interface BluetoothDevice {
  id: string;
  name?: string;
  gatt: BluetoothServer;
}

interface BluetoothServer {
  connected: boolean;
  connect(): Promise<BluetoothServer>;
  disconnect(): void;
  getPrimaryService(uuid: string): Promise<{
    uuid: string;
    getCharacteristic(uuid: string): Promise<BluetoothCharacteristic>;
  }>;
}

interface BluetoothCharacteristic extends EventTarget {
  value: DataView;
  readValue(): Promise<DataView>;
  writeValue(bytes: ArrayBufferView): Promise<void>;
  startNotifications(): Promise<unknown>;
}
