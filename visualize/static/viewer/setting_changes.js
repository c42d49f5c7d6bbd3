// What a change to a control does. `Control` in visualize/server/messages.py explains `live`, `shared` and `keeps`.

export class SettingChanges {
  unsent = new Map();

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.session = session;
  }

  async change(colony, { name, live, shared, type, keeps }, text) {
    const { session } = this;
    if (live) {
      const value = type === "slider" && text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
      this.unsent.set(`${colony} ${name}`, { do: "set", colony, name, value });
      return this.sendAll();
    }
    const kept = (scene) => Object.fromEntries(Object.entries(scene).filter(([key]) => keeps?.includes(key) ?? true));
    const scenes = session.scenes.map((scene, each) =>
      shared || each === colony ? { ...kept(scene), [name]: text } : scene,
    );
    const opened = await (shared ? session.open(scenes, { playback: { playing: true } }) : session.restart(scenes));
    if (!opened) session.panels[colony].showSetting(name);
  }

  /** A slider moves faster than a large colony can follow, so only its latest value is sent. */
  async sendAll() {
    if (this.isSending) return;
    this.isSending = true;
    for (const [key, request] of this.unsent) {
      this.unsent.delete(key);
      await this.session.send(request);
      if (!this.unsent.has(key)) this.session.panels[request.colony]?.showSetting(request.name);
    }
    this.isSending = false;
  }
}
