<?xml version="1.0" encoding="UTF-8"?>
<counter-example type="0" id="1" desc="LTL Counterexample" >
	<node>
		<state id="1"><value variable="mode">idle</value></state>
		<combinatorial id="2"><value variable="a&lt;b">TRUE</value></combinatorial>
		<input id="2"><value variable="req">TRUE</value></input>
	</node>
	<node>
		<state id="2"><value variable="mode">busy</value></state>
		<combinatorial id="3"><value variable="a&lt;b">FALSE</value></combinatorial>
		<input id="3"><value variable="req">FALSE</value></input>
	</node>
	<node>
		<state id="3"><value variable="mode">busy</value></state>
	</node>
	<loops> 2 </loops>
</counter-example>
