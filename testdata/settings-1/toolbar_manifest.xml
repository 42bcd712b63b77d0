<toolbars>
  <toolbar id="file">
    <button command="file.save-as"/>
  </toolbar>
  <toolbar id="mine" label="My tools" workbench="sketch" side="left">
    <button command="sketch.slot" icon="icons/my-slot.svg"/>
    <button script="scripts/gear.lua" icon="icons/gear.png" label="Gear"/>
    <separator/>
    <group>
      <button command="constrain.radius" label="Radius"/>
      <button command="constrain.diameter"/>
    </group>
  </toolbar>
  <shortcut command="part.pad" keys="Ctrl+Shift+E"/>
</toolbars>
